import type { Positions } from "./contracts.js";

interface TradeHeader {
  /** Each id is applied once. */
  readonly id: string;
  readonly portfolio: string;
  /** Undefined for "now": it then counts from the next bar. */
  readonly timeMs: number | undefined;
}

export interface Fill extends TradeHeader {
  readonly kind: "fill";
  readonly symbol: string;
  /** Negative for a sale. */
  readonly quantity: number;
  /** As the feed quotes it. Without one, the fill is taken to be at the bar's close. */
  readonly price: number | undefined;
}

/** States all of a book's own positions, replacing what it held. */
export interface PositionSnapshot extends TradeHeader {
  readonly kind: "snapshot";
  readonly positions: Positions;
}

export type Trade = Fill | PositionSnapshot;

export interface BlotterState {
  /** In order of time, then of id, so that the order of arrival does not matter. */
  pending: Trade[];
  /** What each recent id stood for, in two generations. */
  newer: Map<string, string>;
  older: Map<string, string>;
}

export const REMEMBERED_TRADES = 100_000;

/** Trades that no bar has yet taken, and the ids already seen. */
export class Blotter {
  constructor(readonly state: BlotterState = { pending: [], newer: new Map(), older: new Map() }) {}

  classify(trade: Trade): "new" | "repeat" | "conflict" {
    const seen = this.state.newer.get(trade.id) ?? this.state.older.get(trade.id);
    return seen === undefined ? "new" : seen === fingerprint(trade) ? "repeat" : "conflict";
  }

  add(trade: Trade): void {
    const { state } = this;
    if (state.newer.size >= REMEMBERED_TRADES) [state.older, state.newer] = [state.newer, new Map()];
    state.newer.set(trade.id, fingerprint(trade));
    state.pending.splice(state.pending.findLastIndex((other) => !isAfter(other, trade)) + 1, 0, trade);
  }

  /** The trades that a bar ending at this time takes. */
  dueBefore(endMs: number): Trade[] {
    return this.state.pending.filter(({ timeMs }) => timeMs === undefined || timeMs < endMs);
  }

  takeBefore(endMs: number): Trade[] {
    const due = this.dueBefore(endMs);
    this.state.pending = this.state.pending.filter(({ timeMs }) => timeMs !== undefined && timeMs >= endMs);
    return due;
  }
}

/** Trades without a time come last, in order of arrival. */
function isAfter(a: Trade, b: Trade): boolean {
  if (a.timeMs === undefined || b.timeMs === undefined) return b.timeMs !== undefined;
  return a.timeMs > b.timeMs || (a.timeMs === b.timeMs && a.id > b.id);
}

/** Leaves out the time, which a sender may stamp afresh when it tries again. */
function fingerprint(trade: Trade): string {
  return JSON.stringify(
    trade.kind === "fill"
      ? [trade.portfolio, trade.symbol, trade.quantity, trade.price]
      : [trade.portfolio, trade.positions],
  );
}
