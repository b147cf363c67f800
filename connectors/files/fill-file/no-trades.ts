import { plainHeading } from "../table/headings.js";
import { isMissing } from "../table/rows.js";
import { MONEY_FUND_TICKER } from "../vendors/cash-words.js";
import { LEVELS, PARTLY_FILLED_STATUS, UNFILLED_STATUS } from "../vendors/trade-words.js";
import { type Action, isCancel, isSide } from "./actions.js";
import type { FillColumns } from "./columns.js";
import type { Desk } from "./desk.js";
import { type Entry, textAt } from "./entries.js";
import type { Remarks } from "./remarks.js";

const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));
const NEEDS_SYMBOL: readonly (Action | undefined)[] = ["transfer", "transferIn", "transferOut", "split", "close"];

interface Facts extends Entry {
  readonly hasUnits: boolean;
  /** The config names its symbol. */
  readonly isListed: boolean;
  readonly isFilledPart: boolean;
  /** A word stands where a trade would have its side, or says that the row is something else. */
  readonly isOther: boolean;
  /** It has neither a word nor a price, but a description or an amount. */
  readonly isOnlyMoney: boolean;
  /** As `plainHeading` leaves it. */
  detail(column: "status" | "level" | "assetClass"): string;
}

const RULES: readonly (readonly [reason: string, applies: (row: Facts) => boolean])[] = [
  ["a summary or closed lot of other rows", ({ detail }) => LEVELS.summary.test(detail("level"))],
  [
    "an order that was not filled",
    ({ detail, hasUnits, isFilledPart }) =>
      hasUnits
        ? !isFilledPart && UNFILLED_STATUS.test(detail("status"))
        : /^(?!filled$|executed$)./.test(detail("status")),
  ],
  ["no trade", ({ hasUnits, isOther, isOnlyMoney }) => !hasUnits && (isOther || isOnlyMoney)],
  ["no trade", ({ action, isPlain }) => !isPlain && (action === "income" || action === "fee")],
  [
    "no trade",
    (row) =>
      row.isOther &&
      (row.symbol === undefined
        ? row.action !== "reinvest" && !NEEDS_SYMBOL.includes(row.action)
        : CURRENCIES.has(row.symbol) && !row.isListed && /^(?:deposit|withdrawal)$/.test(row.action ?? "")),
  ],
  [
    "cash in a money-market fund",
    ({ symbol = "", price, isListed }) => !isListed && price === 1 && MONEY_FUND_TICKER.test(symbol),
  ],
  [
    "an exchange of currencies",
    ({ symbol = "", detail, isListed }) =>
      !isListed && /^(?:cash|forex)$/.test(detail("assetClass")) && /^[A-Z]{3}\.[A-Z]{3}$/.test(symbol),
  ],
];

/** The rows that change a holding, or whose faults leave that open. */
export function withoutNoTrades(
  entries: readonly Entry[],
  columns: FillColumns,
  desk: Desk,
  remarks: Remarks,
): Entry[] {
  return entries.flatMap((written) => {
    if (written.isDamaged || (written.cancels ?? written.corrects) !== undefined) return [written];
    const entry = paidInUnits(written, columns);
    const { quantity, symbol, action, words, price } = entry;
    const facts: Facts = {
      ...entry,
      hasUnits: quantity !== 0 && !isMissing(quantity),
      isListed: symbol !== undefined && desk.symbols?.listingOf(symbol) !== undefined,
      isFilledPart: columns.isFilledPart,
      isOther: action === undefined ? columns.isSided && words !== "" : !isSide(action) && !isCancel(action),
      isOnlyMoney:
        action === undefined &&
        (price === 0 || isMissing(price)) &&
        (textAt(entry, columns.description) ?? textAt(entry, columns.amount)) !== undefined,
      detail: (name) => (columns[name] === undefined ? "" : plainHeading(textAt(entry, columns[name]) ?? "")),
    };
    const rule = RULES.find(([, applies]) => applies(facts));
    if (rule) remarks.passOver(entry, rule[0]);
    const isInDoubt = !columns.isFilledPart && columns.orderId !== undefined && columns.id === undefined;
    if (rule || !isInDoubt || !PARTLY_FILLED_STATUS.test(facts.detail("status"))) return rule ? [] : [entry];
    return [{ ...entry, fault: "the order was partly filled; write the filled quantity, and Filled as its status" }];
  });
}

/** Income that was reinvested, and a fee that was taken in units, may have no row but their own. */
function paidInUnits(entry: Entry, columns: FillColumns): Entry {
  const { action, quantity, symbol } = entry;
  if (typeof quantity !== "number" || symbol === undefined || entry.isPlain) return entry;
  if (action === "fee" && quantity < 0) return { ...entry, action: "transferOut" };
  const isReinvested = action === "income" && quantity > 0 && /reinv/i.test(textAt(entry, columns.description) ?? "");
  return isReinvested ? { ...entry, action: "reinvest" } : entry;
}
