import { unitOf } from "../../../src/config/minor-currencies.js";
import { isMissing } from "../table/rows.js";
import { type FillColumns, isCurrencyCode } from "./columns.js";
import type { Desk } from "./desk.js";
import { type Entry, textAt } from "./entries.js";
import type { Remarks } from "./remarks.js";

const AT_CLOSE = "the fill is taken to be at its bar's close";

/** How a cell or a heading may name its currency. A dollar sign does not say which. */
const MARKS: readonly (readonly [RegExp, string])[] = [
  [/\((?:p|pence)\)|\bGB[Xp]\b/, "GBX"],
  [/£|\bGBP\b/, "GBP"],
  [/€|\bEUR\b/, "EUR"],
  [/\bUSD\b|US\$/, "USD"],
];

/** The price as the symbol's feed would quote it. */
export function priceOf(
  entry: Entry,
  heading: string,
  columns: FillColumns,
  desk: Desk,
  remarks: Remarks,
): Entry["price"] {
  const { symbol = "", isPlain } = entry;
  const price = columns.broker?.pricesInCash ? perUnit(entry, columns) : entry.price;
  if (price === undefined) return undefined;
  if (!isPlain && (price === 0 || isMissing(price))) {
    remarks.note(entry, `there is no price, so ${AT_CLOSE}`);
    return undefined;
  }
  const [given, own] = [currencyOf(entry, heading, columns), desk.symbols?.currencyOf(symbol)];
  if (typeof price === "string" || given === undefined || own === undefined || given === own) return price;
  const [from, to] = [unitOf(given), unitOf(own)];
  if (from.currency === to.currency) {
    if (from.parts !== to.parts) remarks.note(entry, `the price is turned from ${given} into ${own}, as in the config`);
    return Number(((price * to.parts) / from.parts).toPrecision(15));
  }
  // In a desk's own file the column may as well be the currency of settlement.
  const outcome = isPlain && !columns.broker ? "is taken as it stands" : `is not used: ${AT_CLOSE}`;
  remarks.note(entry, `the price is in ${given} but the config has the symbol in ${own}, and the price ${outcome}`);
  return isPlain && !columns.broker ? price : undefined;
}

function currencyOf(entry: Entry, heading: string, columns: FillColumns): string | undefined {
  const marked = `${heading} ${textAt(entry, columns.price)}`;
  const code = textAt(entry, columns.currency) ?? "";
  return MARKS.find(([mark]) => mark.test(marked))?.[1] ?? (isCurrencyCode(code) ? code : undefined);
}

function perUnit(entry: Entry, columns: FillColumns): Entry["price"] {
  const { price } = entry;
  return typeof price === "number" ? Math.abs(price) / (Number(textAt(entry, columns.multiplier)) || 1) : price;
}
