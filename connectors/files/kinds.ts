import { isTradeHistory } from "./fill-file/history-signs.js";
import { measuresIn } from "./forecast-file/measures.js";
import { namesHoldings } from "./position-file/headings.js";
import { isDateText } from "./table/date-spellings.js";
import { plainHeading, type Role, roleOf } from "./table/headings.js";
import { mostly, type Row } from "./table/rows.js";

export const FILE_KINDS = ["prices", "positions", "fills", "forecasts"] as const;
export type FileKind = (typeof FILE_KINDS)[number];

/** Headings, as `plainHeading` leaves them, that belong to one kind of table and hardly to another. */
const SIGNS = {
  holding: /^(?:market|mkt|current|position)val|weight|costbasis|^(?:avg|average)(?:cost|price)|unreali[sz]ed/,
  trade:
    /commission|^comm(?:fee)?$|^fees?|proceeds|^(?:cancels|corrects|action|buysell)$|^trans(?:action)?(?:type|code)$/,
  snapshot: /^(?:asof|(?:report|snapshot|position|valuation|holdings?|cob)date)/,
  opened: /^(?:open|opened|(?:open|purchase|acquisition|entry)(?:date|time|datetime)|(?:date)?acquired)$/,
  var: /^(?:var|valueatrisk)(?:\d.*|%|forecast)?$|^alpha\d/,
  outcome:
    /^(?:(?:hypothetical|actual|daily)?(?:pn?l|pandl)|profit(?:(?:and)?loss)?|loss(?:es)?|reali[sz]ed|ret|returns?)$/,
} as const;

/** What a table holds, by its headings and first rows. Trades with sizes are prices unless they are plainly one's own. */
export function kindOfTable(header: readonly string[], rows: readonly Row[]): FileKind | undefined {
  const has = (...roles: Role[]): boolean => header.some((heading) => roles.some((role) => roleOf(heading) === role));
  const signed = (sign: keyof typeof SIGNS): number =>
    header.findIndex((heading) => SIGNS[sign].test(plainHeading(heading)));
  const shows = (sign: keyof typeof SIGNS): boolean => signed(sign) >= 0;
  const time = header.findIndex(
    (heading, column) =>
      ![SIGNS.opened, SIGNS.snapshot].some((sign) => sign.test(plainHeading(heading))) &&
      (roleOf(heading) === "time" || (!/^exp|matur|accrual|div/i.test(heading) && mostly(rows, column, isDateText))),
  );
  const isTimed = time >= 0;
  // VAR and PL are tickers too, but no price is negative.
  const mayBeTickers = /^[A-Z]+$/.test(header[signed("var")] + header[signed("outcome")]);
  const loses = rows.some(({ cells }) => /^[-(]\d/.test(String(cells[signed("outcome")])));
  const hasVar = shows("var") || measuresIn(header, "var").some(({ level }) => level !== undefined);
  if (hasVar && (shows("outcome") || header.includes("r") || header.includes("actual")) && (loses || !mayBeTickers))
    return "forecasts";
  if (isTimed && isTradeHistory(header, rows)) return "fills";
  const isPriced = has("close", "price", "adjustedClose", "bid", "vaguePrice");
  const isBars = has("high") && has("low") && (isTimed || has("time"));
  if (isBars || !namesHoldings(header)) return isTimed || has("time") ? "prices" : undefined;
  const isOneTime =
    new Set(rows.map(({ cells }) => cells[time] ?? "").filter((cell) => /\d/.test(String(cell)))).size < 2;
  if (isTimed && (shows("trade") || (has("portfolio") && has("tradeId")))) return "fills";
  if (shows("holding") && (isOneTime || !isPriced)) return "positions";
  if (!isTimed) return has("time") && isPriced && !has("portfolio") ? "prices" : "positions";
  if (isOneTime && !isPriced && !has("side")) return "positions";
  return has("portfolio") || !isPriced ? "fills" : "prices";
}
