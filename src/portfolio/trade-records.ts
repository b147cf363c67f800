import type { TradingTerms } from "../instruments/contract.js";
import type { Day } from "../market/hours/calendar.js";
import { DAY_MS } from "../market/time.js";
import { remembered } from "../math/remembered.js";
import { type Fill, reaches, type Trade, targetOf } from "./trades.js";

/** What a bar made of a fill, which is all that is needed to take it back. */
export interface Booking {
  readonly timeMs: number;
  /** As they were before any split. */
  readonly units: number;
  /** The trading day in whose profit its price counts. */
  readonly day: Day;
  /** Absent if it could not be valued. `dayGain` is the contract's at that bar. */
  entry: (TradingTerms & { readonly dayGain: number }) | undefined;
  /** Once a snapshot or the config has stated the book's positions anew, the fill is no longer what the book holds. */
  exit?: { readonly timeMs: number; readonly day: Day; readonly dayGain: number };
  /** Its symbol had no price from the market yet, so its own is still to be checked. */
  isUnchecked?: boolean;
}

/** A fill's price is far from the market's. */
export interface PriceDoubt {
  /** As the feed quotes it, in the shares of the fill's day. */
  readonly market: number;
  readonly acknowledgedBy?: string;
}

export interface Difference {
  readonly symbol: string;
  readonly held: number;
  readonly stated: number;
}

export interface TradeRecord {
  readonly trade: Trade;
  /** Counts up in order of arrival. */
  readonly number: number;
  /** On the wall clock. */
  readonly receivedMs: number;
  /** Whether the books hold it, or will with the next bar. A cancel never is. */
  isInForce: boolean;
  /** It was older than its book's last snapshot. */
  isIgnored?: boolean;
  /** Its alert, other than one of its price, has been acknowledged. */
  isDismissed?: boolean;
  booking?: Booking;
  doubt?: PriceDoubt;
  /** For a snapshot: where it disagreed with the book. */
  differences?: readonly Difference[];
}

export interface RecordsState {
  /** By id, oldest first. */
  readonly byId: Map<string, TradeRecord>;
  count: number;
  /** When the latest that has been let go was received. */
  forgottenMs?: number;
}

export const DEFAULT_RETENTION_MS = 7 * DAY_MS;
/** However old, so that a quiet desk can still amend last month's trade. */
const FEWEST_KEPT = 10_000;
/** Each is part of every checkpoint. */
const MOST_KEPT = 250_000;

/** The blotter: every trade that was accepted, and which version of each is the true one. */
export class TradeRecords {
  /** By the id that they refer to. */
  private readonly amendments = new Map<string, TradeRecord[]>();

  constructor(readonly state: RecordsState = { byId: new Map(), count: 0 }) {
    for (const record of state.byId.values()) this.link(record);
  }

  get all(): Iterable<TradeRecord> {
    return this.state.byId.values();
  }

  get(id: string): TradeRecord | undefined {
    return this.state.byId.get(id);
  }

  add(trade: Trade, receivedMs: number): TradeRecord {
    const record = { trade, number: ++this.state.count, receivedMs, isInForce: false };
    this.state.byId.set(trade.id, record);
    this.link(record);
    return record;
  }

  /** The one that it cancels or corrects, if that has come and may be amended by it. */
  targetOf({ trade }: Pick<TradeRecord, "trade">): TradeRecord | undefined {
    const id = targetOf(trade);
    const target = id === undefined ? undefined : this.get(id);
    return target && mayAmend(trade, target.trade) ? target : undefined;
  }

  /** A fill with all its corrections and cancels, in order of arrival. They may have come in any order. */
  familyOf(member: TradeRecord): TradeRecord[] {
    const family = new Set([member]);
    for (const record of family) {
      const { trade } = record;
      const target = this.targetOf(record);
      if (target) family.add(target);
      for (const other of this.amendments.get(trade.id) ?? []) if (mayAmend(other.trade, trade)) family.add(other);
      // Two that refer to the same trade belong together before it has come.
      const awaited = targetOf(trade);
      if (awaited === undefined || this.get(awaited)) continue;
      for (const other of this.amendments.get(awaited) ?? [])
        if (other.trade.portfolio === trade.portfolio) family.add(other);
    }
    return [...family].sort((a, b) => a.number - b.number);
  }

  /** None once any of them is cancelled. Of two corrections of one version, the later to arrive counts. */
  trueVersionOf(family: readonly TradeRecord[]): (TradeRecord & { readonly trade: Fill }) | undefined {
    if (family.some(({ trade }) => trade.kind === "cancel")) return undefined;
    const corrected = new Set(family.map((record) => this.targetOf(record)));
    return family.filter(isOfFill).findLast((record) => !corrected.has(record));
  }

  /** A family goes as a whole, and not while it is in doubt. */
  forgetBefore(timeMs: number): void {
    const { state } = this;
    for (const record of state.byId.values()) {
      if (state.byId.size <= FEWEST_KEPT || (state.byId.size <= MOST_KEPT && record.receivedMs >= timeMs)) return;
      const family = this.familyOf(record);
      const isNeeded = ({ receivedMs, isInForce, doubt }: TradeRecord): boolean =>
        receivedMs >= timeMs || (isInForce && doubt !== undefined && doubt.acknowledgedBy === undefined);
      if (state.byId.size <= MOST_KEPT && family.some(isNeeded)) continue;
      for (const { trade, receivedMs } of family) {
        state.byId.delete(trade.id);
        this.amendments.delete(targetOf(trade) ?? trade.id);
        state.forgottenMs = Math.max(state.forgottenMs ?? receivedMs, receivedMs);
      }
    }
  }

  private link(record: TradeRecord): void {
    const id = targetOf(record.trade);
    if (id !== undefined) remembered(this.amendments, id, () => []).push(record);
  }
}

export function isOfFill(record: TradeRecord): record is TradeRecord & { readonly trade: Fill } {
  return record.trade.kind === "fill";
}

/** Only a correction can move a trade to another book, and only if its sender may trade in both. */
export function mayAmend(amendment: Trade, target: Trade): boolean {
  if (target.kind !== "fill") return false;
  return (
    amendment.portfolio === target.portfolio || (amendment.kind === "fill" && reaches(amendment, target.portfolio))
  );
}
