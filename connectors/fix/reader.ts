import type { FixSettings } from "../../src/config/fix.js";
import { MAX_RAW_LENGTH } from "../../src/market/ticks.js";
import { readTrade, type TradeMessage } from "../../src/portfolio/trade-codec.js";
import { ExecutionIds } from "./execution-ids.js";
import { tradeOfReport } from "./execution-report.js";
import { type Frame, framesIn, SOH } from "./framing.js";
import { decoded, FixMessage, Refusal, refuse, refuseField, TAG } from "./message.js";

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

  constructor(private readonly settings: FixSettings = {}) {
    this.ids = new ExecutionIds(settings.execIds);
  }

  /** Undefined for a message that is passed over. */
  read(text: string, frame: Frame): TradeMessage | undefined {
    let trade: TradeMessage["trade"];
    try {
      const message = this.messageOf(frame, false);
      if (message === undefined) return undefined;
      trade = readTrade(message);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      trade = error.cause;
    }
    return { raw: shown(text.slice(frame.start, frame.end)), trade };
  }

  private messageOf(frame: Frame, isWrapped: boolean): object | undefined {
    if (frame.fault !== undefined) refuse(frame.fault);
    if (!VERSIONS.includes(frame.version)) refuse(`${frame.version} is not read, only ${VERSIONS.join(" and ")}`);
    const message = new FixMessage(frame.body);
    const type = message.text(TAG.MsgType);
    if (type === EXECUTION_REPORT) return tradeOfReport(message, this.settings, this.ids);
    if (NO_TRADES.has(type)) return undefined;
    if (type !== WRAPPER || isWrapped) refuseField(TAG.MsgType, type, "is not that of an execution report");
    const [inner, other] = framesIn(message.bytes(TAG.XmlData) ?? "");
    if (inner === undefined || (inner.fault === undefined && other)) refuse("XmlData (213) must hold one FIX message");
    return this.messageOf(inner, true);
  }
}

/** For people to read, and so without a logon's secrets. */
export function shown(text: string): string {
  return (decoded(text.slice(0, MAX_RAW_LENGTH)) ?? "").replaceAll(SOH, "|").replace(SECRET, "$1=***");
}
