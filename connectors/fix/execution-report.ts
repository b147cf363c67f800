import type { FixSettings } from "../../src/config/fix.js";
import { formatTime } from "../../src/market/time.js";
import { type ExecutionIds, senderOf } from "./execution-ids.js";
import { refuseTermCurrency, symbolOf } from "./instrument.js";
import { type FixMessage, refuse, refuseField, TAG, tagName } from "./message.js";
import { parseTimestamp } from "./timestamp.js";

type Action = "fill" | "cancel" | "correct" | "none";

/** FIX 4.2 says here what became of a trade, and leaves ExecType at the order's state. */
const BY_TRANS_TYPE: ReadonlyMap<unknown, Action> = new Map([
  ["1", "cancel"],
  ["2", "correct"],
  ["3", "none"],
]);

const BY_EXEC_TYPE: ReadonlyMap<unknown, Action> = new Map([
  ...[..."12F"].map((type) => [type, "fill"] as const),
  ["G", "correct"],
  ["H", "cancel"],
  ...[..."03456789ABCDEIL"].map((type) => [type, "none"] as const),
]);

/** Buy and buy minus; sell, sell plus, sell short and sell short exempt. */
const SIGNS: ReadonlyMap<unknown, number> = new Map(Object.entries({ 1: 1, 3: 1, 2: -1, 4: -1, 5: -1, 6: -1 }));

const [PERCENT_OF_PAR, PER_UNIT] = ["1", "2"];
const [SPREAD_LEG, SPREAD_SUMMARY] = ["2", "3"];
const PARTS_OF_SPREAD: ReadonlyMap<unknown, "leg" | "summary"> = new Map([
  [SPREAD_LEG, "leg"],
  [SPREAD_SUMMARY, "summary"],
]);

/** Whether it reports a trade of a sender that is booked. */
export function isOfTrade(report: FixMessage, settings: FixSettings): boolean {
  return actionOf(report) !== "none" && settings.senders?.includes(senderOf(report)) !== false;
}

export function partOfSpread(report: FixMessage): "leg" | "summary" | undefined {
  return PARTS_OF_SPREAD.get(report.text(TAG.MultiLegReportingType));
}

/**
 * The JSON message that says the same, or undefined for a report that changes no monitored position.
 * @throws Refusal
 */
export function tradeOfReport(report: FixMessage, settings: FixSettings, ids: ExecutionIds): object | undefined {
  if (!isOfTrade(report, settings) || isOtherSideOfSpread(report, settings)) return undefined;
  const action = actionOf(report);
  const portfolio = portfolioOf(report, settings);
  if (portfolio === null) return undefined;
  const timeMs = timeOf(report);
  const header = (execId: string, tradedMs: number | undefined): object => ({
    id: ids.own(report, execId, timeMs, tradedMs),
    portfolio,
    time: tradedMs === undefined ? undefined : formatTime(tradedMs),
  });
  // Zero is the ExecID of a status report, and of senders that have none.
  const execId = report.text(TAG.ExecID)?.replace(/^0$/, "") || undefined;
  if (action === "fill") return { ...termsOf(report, settings), ...header(execId ?? placeInOrder(report), timeMs) };

  const execRefId = report.text(TAG.ExecRefID) ?? refuseField(TAG.ExecRefID, undefined);
  const target = ids.referred(report, execRefId, timeMs);
  const ownId = execId === undefined || execId === execRefId ? `${execRefId}/${action}` : execId;
  if (action === "cancel") return { cancels: target.id, ...header(ownId, timeMs) };
  // With its own time, it would move the trade past any snapshot or close since. With none, the trade keeps its time.
  return { corrects: target.id, ...termsOf(report, settings), ...header(ownId, target.tradedMs) };
}

function actionOf(report: FixMessage): Action {
  const [transType, execType] = [report.text(TAG.ExecTransType) ?? "0", report.text(TAG.ExecType)];
  const action =
    transType === "0"
      ? (BY_EXEC_TYPE.get(execType) ?? refuseField(TAG.ExecType, execType))
      : (BY_TRANS_TYPE.get(transType) ?? refuseField(TAG.ExecTransType, transType));
  if (action === "none" || action === "cancel" || report.number(TAG.LastQty) !== 0) return action;
  return action === "correct" ? "cancel" : "none";
}

/** A spread is reported as a whole and leg by leg, and only one of the two may be booked. */
function isOtherSideOfSpread(report: FixMessage, { spreads }: FixSettings): boolean {
  const type = report.text(TAG.MultiLegReportingType);
  if (type === SPREAD_LEG) return spreads === "summary";
  if (type !== undefined && type !== SPREAD_SUMMARY && type !== "1") refuseField(TAG.MultiLegReportingType, type);
  if (type !== SPREAD_SUMMARY && report.text(TAG.SecurityType) !== "MLEG") return false;
  if (spreads === undefined && (type !== SPREAD_SUMMARY || report.has(TAG.LegLastPx)))
    refuse(
      "this spread's legs may have no reports of their own; set fix.spreads to legs if they do, or else to summary",
    );
  return spreads !== "summary";
}

function portfolioOf(report: FixMessage, settings: FixSettings): string | null {
  const { accounts, portfolio, partyRole, accountTag = TAG.Account } = settings;
  const place = (): string => (partyRole === undefined ? tagName(accountTag) : `the party in role ${partyRole}`);
  const [account, other] = partyRole === undefined ? [report.text(accountTag)] : report.parties(partyRole);
  if (other !== undefined) refuse(`${place()} is given twice`);
  if (account === undefined)
    return portfolio ?? refuse(`${place()} is missing; set fix.portfolio, fix.partyRole or fix.accountTag`);
  if (accounts === undefined) return account;
  return Object.hasOwn(accounts, account)
    ? accounts[account]
    : refuse(`the account ${account.slice(0, 64)} is not in fix.accounts`);
}

function timeOf(report: FixMessage): number {
  const tag = [TAG.TransactTime, TAG.OrigSendingTime, TAG.SendingTime].find((at) => report.text(at) !== undefined);
  if (tag === undefined) refuseField(TAG.TransactTime, undefined);
  return parseTimestamp(report.text(tag)) ?? refuseField(tag, report.text(tag), "is not a UTC timestamp");
}

/** Each fill of an order brings it to a total of its own. */
function placeInOrder(report: FixMessage): string {
  const [orderId, total] = [report.text(TAG.OrderID), report.number(TAG.CumQty)];
  return orderId !== undefined && total ? `${orderId}/${total}` : refuseField(TAG.ExecID, undefined);
}

function termsOf(report: FixMessage, settings: FixSettings): object {
  const size = report.number(TAG.LastQty) ?? refuseField(TAG.LastQty, undefined);
  if (size < 0) refuseField(TAG.LastQty, String(size), "is negative");
  const sign =
    SIGNS.get(report.text(TAG.Side)) ?? refuseField(TAG.Side, report.text(TAG.Side), "is no purchase or sale");
  const priceType = report.text(TAG.PriceType) ?? PER_UNIT;
  if (priceType !== PER_UNIT && priceType !== PERCENT_OF_PAR)
    refuseField(TAG.PriceType, priceType, "is neither per unit nor in per cent of par");
  refuseTermCurrency(report);
  const symbol = symbolOf(report, settings);
  // The order's average is this fill's price only while it is the order's one fill.
  const price =
    report.number(TAG.LastPx) ??
    ((report.number(TAG.CumQty) === size && report.number(TAG.AvgPx)) || refuseField(TAG.LastPx, undefined));
  const { priceFactors = {} } = settings;
  return {
    symbol,
    quantity: sign * size,
    price: Object.hasOwn(priceFactors, symbol) ? Number((price * priceFactors[symbol]).toPrecision(15)) : price,
  };
}
