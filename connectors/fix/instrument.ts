import type { FixSettings } from "../../src/config/fix.js";
import { type FixMessage, refuse, refuseField, TAG, tagName } from "./message.js";

const OPTIONS: ReadonlySet<unknown> = new Set(["OPT", "FOP", "OOF", "OOP", "OOC", "WAR"]);
const DEBT: ReadonlySet<unknown> = new Set(
  "CORP CB CD CP EUCORP EUSOV GO GOVT MBS MTN MUNI TBILL TBOND TIPS TNOTE UST USTB".split(" "),
);
/** As in ESZ5. */
const FUTURE_CODE = /[FGHJKMNQUVXZ]\d{1,2}$/;
/** As in AAPL250620C00210000 or ESZ5 C6000. */
const OPTION_CODE = /\d ?[CP]\d+(?:\.\d+)?$/;
const RIGHTS: Readonly<Record<string, string>> = { 0: "P", 1: "C" };

/** The config's symbol for what a report trades. */
export function symbolOf(report: FixMessage, { symbolTags, symbols = {} }: FixSettings): string {
  const name = symbolTags ? joined(symbolTags.map((tag) => given(report, tag))) : usualName(report);
  if (name === "")
    refuse(`${(symbolTags ?? [TAG.Symbol, TAG.SecurityID]).map(tagName).join(" or ")} must name the instrument`);
  return Object.hasOwn(symbols, name) ? symbols[name] : name;
}

/** The Symbol of a derivative or a bond is often its underlying's or its issuer's, and must not be booked as that. */
function usualName(report: FixMessage): string {
  const [root, suffix, id] = [TAG.Symbol, TAG.SymbolSfx, TAG.SecurityID].map((tag) => given(report, tag));
  const symbol = root && suffix ? `${root}.${suffix}` : root;
  const kind = kindOf(report);
  if (kind === "plain") return symbol ?? id ?? "";
  const code = kind === "option" ? OPTION_CODE : FUTURE_CODE;
  if (kind !== "debt" && symbol !== undefined && code.test(symbol)) return symbol;
  const description = report.text(TAG.SecurityDesc);
  const name = kind === "debt" ? id : /\d/.test(description ?? "") ? description : undefined;
  if (name !== undefined || symbol === undefined) return name ?? id ?? "";
  const month = report.text(TAG.MaturityMonthYear);
  const terms = joined([
    report.text(TAG.MaturityDate) ?? (month && month + (report.text(TAG.MaturityDay)?.padStart(2, "0") ?? "")),
    RIGHTS[report.number(TAG.PutOrCall) ?? -1] ?? /^O([CP])/.exec(report.text(TAG.CFICode) ?? "")?.[1],
    (report.number(TAG.StrikePrice) || report.number(TAG.CouponRate) || undefined)?.toString(),
  ]);
  return joined([symbol, terms || id || (kind === "future" ? undefined : report.text(TAG.SecurityType))]);
}

function kindOf(report: FixMessage): "plain" | "future" | "option" | "debt" {
  const type = report.text(TAG.SecurityType);
  const category = report.text(TAG.CFICode)?.[0];
  if (type === "CS") return "plain";
  if (OPTIONS.has(type) || category === "O" || report.number(TAG.StrikePrice)) return "option";
  if (DEBT.has(type) || category === "D" || report.number(TAG.CouponRate)) return "debt";
  const matures = report.text(TAG.MaturityMonthYear) ?? report.text(TAG.MaturityDate);
  return type === "FUT" || type === "MLEG" || category === "F" || matures ? "future" : "plain";
}

function given(report: FixMessage, tag: number): string | undefined {
  const text = report.text(tag);
  return text === "[N/A]" ? undefined : text;
}

function joined(parts: readonly (string | undefined)[]): string {
  return parts.filter((part) => part !== undefined).join(" ");
}

const CURRENCIES: ReadonlySet<string> = new Set(Intl.supportedValuesOf("currency"));

/** Such a report's quantity and side are those of the pair's second currency. */
export function refuseTermCurrency(report: FixMessage): void {
  const [, base, term] = /^([A-Z]{3})[/.-]?([A-Z]{3})$/.exec(report.text(TAG.Symbol) ?? "") ?? [];
  if (CURRENCIES.has(base) && CURRENCIES.has(term) && report.text(TAG.Currency) === term)
    refuseField(TAG.Currency, term, `says that the quantity is not in ${base}`);
}
