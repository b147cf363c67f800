import type { FixSettings } from "../../src/config/fix.js";
import { MAX_RAW_LENGTH } from "../../src/market/ticks.js";
import { readTrade, type TradeMessage } from "../../src/portfolio/trade-codec.js";
import { AwaitedLegs } from "./awaited-legs.js";
import { ExecutionIds, senderOf } from "./execution-ids.js";
import { isOfTrade, partOfSpread, tradeOfReport } from "./execution-report.js";
import { type Frame, framesIn, SOH } from "./framing.js";
import { decoded, FixMessage, Refusal, refuse, refuseField, TAG } from "./message.js";
import { parseTimestamp } from "./timestamp.js";

const VERSIONS = ["FIX.4.2", "FIX.4.4"];
const [EXECUTION_REPORT, WRAPPER] = ["8", "n"];

/** Session messages; orders and their rejections; quotes, market data and reference data. */
const NO_TRADES: ReadonlySet<unknown> = new Set(
  ["0 1 2 3 4 5 A BE BF j", "D E F G H 9 AB AC AF q r", "B R S V W X Y c d e f g h x y"].join(" ").split(" "),
);

/** RawData, Password and NewPassword of a logon, up to whatever may be the next field. */
const SECRET = /(?<!\d)(96|554|925)=.*?(?=(?:\||\^A?|;|<SOH>|\\u0001|\\x01|\\001|␁) ?\d+=|$)/gs;

/** Turns the frames of one source, in the order in which they came, into trades. */
export class FixReader {
  private readonly ids: ExecutionIds;
  private readonly awaitedLegs = new AwaitedLegs();

  constructor(private readonly settings: FixSettings = {}) {
    this.ids = new ExecutionIds(settings.execIds);
  }

  /** The frame's trade, unless it is passed over, after any spreads that it shows to have no legs. */
  read(text: string, frame: Frame): TradeMessage[] {
    const raw = (): string => shown(text.slice(frame.start, frame.end));
    try {
      const message = messageOf(frame, false);
      const isReport = message.text(TAG.MsgType) === EXECUTION_REPORT;
      const trade = isReport ? tradeOfReport(message, this.settings, this.ids) : undefined;
      const lone = this.settings.spreads === undefined ? this.loneSpreads(message, isReport, raw) : [];
      return trade === undefined ? lone : [...lone, { raw: raw(), trade: readTrade(trade) }];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return [{ raw: raw(), trade: error.cause }];
    }
  }

  /** The spreads that are left without legs at the end of a log. */
  end(): TradeMessage[] {
    return this.awaitedLegs.overdueAt(Number.POSITIVE_INFINITY);
  }

  private loneSpreads(message: FixMessage, isReport: boolean, raw: () => string): TradeMessage[] {
    const timeMs = parseTimestamp(message.text(TAG.SendingTime) ?? message.text(TAG.TransactTime)) ?? 0;
    const part = isReport && isOfTrade(message, this.settings) ? partOfSpread(message) : undefined;
    if (part === "leg") this.awaitedLegs.sawLeg(senderOf(message));
    if (part === "summary") this.awaitedLegs.sawSummary({ sender: senderOf(message), timeMs, raw: raw() });
    return this.awaitedLegs.overdueAt(timeMs);
  }
}

/** An execution report, out of its wrapper if it has one, or a message that is known to be no trade. */
function messageOf(frame: Frame, isWrapped: boolean): FixMessage {
  if (frame.fault !== undefined) refuse(frame.fault);
  if (!VERSIONS.includes(frame.version)) refuse(`${frame.version} is not read, only ${VERSIONS.join(" and ")}`);
  const message = new FixMessage(frame.body);
  const type = message.text(TAG.MsgType);
  if (type === EXECUTION_REPORT || NO_TRADES.has(type)) return message;
  if (type !== WRAPPER || isWrapped) refuseField(TAG.MsgType, type, "is not that of an execution report");
  const [inner, other] = framesIn(message.bytes(TAG.XmlData) ?? "");
  if (inner === undefined || (inner.fault === undefined && other)) refuse("XmlData (213) must hold one FIX message");
  return messageOf(inner, true);
}

/** For people to read, and so without a logon's secrets. */
export function shown(text: string): string {
  return (decoded(text.slice(0, MAX_RAW_LENGTH)) ?? "").replaceAll(SOH, "|").replace(SECRET, "$1=***");
}
