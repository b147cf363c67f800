import type { FixSettings } from "../../src/config/fix.js";
import { formatDate } from "../../src/market/time.js";
import { type FixMessage, refuseField, TAG } from "./message.js";

const IDS_PER_GENERATION = 100_000;

interface Execution {
  readonly id: string;
  /** The time of its report. */
  readonly timeMs: number;
  /** When the trade was made, if that is known. A correction's report tells only when it was corrected. */
  readonly tradedMs: number | undefined;
}

/** A hub sends for many brokers, each with ExecIDs of its own. */
export function senderOf(report: FixMessage): string {
  return report.text(TAG.OnBehalfOfCompID) ?? report.text(TAG.SenderCompID) ?? refuseField(TAG.SenderCompID, undefined);
}

/** Makes trade ids of ExecIDs, which FIX keeps apart only within one sender's trading day. */
export class ExecutionIds {
  private newer = new Map<string, Execution>();
  private older = new Map<string, Execution>();

  constructor(private readonly scope: FixSettings["execIds"] = "daily") {}

  /** The id of the report's own execution. It depends on nothing but the report, so that a resend has it too. */
  own(report: FixMessage, execId: string, timeMs: number, tradedMs: number | undefined): string {
    const id = this.onDayOf(report, execId, timeMs);
    const key = keyOf(report, execId);
    if ((this.latest(key)?.timeMs ?? timeMs) > timeMs) return id;
    if (this.newer.size >= IDS_PER_GENERATION) [this.older, this.newer] = [this.newer, new Map()];
    this.newer.set(key, { id, timeMs, tradedMs });
    return id;
  }

  /** What a cancel or correction refers to, which may be of an earlier day than its own. */
  referred(report: FixMessage, execRefId: string, timeMs: number): Omit<Execution, "timeMs"> {
    const known = this.latest(keyOf(report, execRefId));
    return known && known.timeMs <= timeMs
      ? known
      : { id: this.onDayOf(report, execRefId, timeMs), tradedMs: undefined };
  }

  private latest(key: string): Execution | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  private onDayOf(report: FixMessage, execId: string, timeMs: number): string {
    if (this.scope === "unique") return `${senderOf(report)}:${execId}`;
    return `${senderOf(report)}:${report.text(TAG.TradeDate) ?? formatDate(timeMs).replaceAll("-", "")}:${execId}`;
  }
}

function keyOf(report: FixMessage, execId: string): string {
  return JSON.stringify([senderOf(report), report.text(TAG.OrderID), execId]);
}
