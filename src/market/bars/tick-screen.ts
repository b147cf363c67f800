import type { RejectionReason, TradeId } from "../ticks.js";

/** Prices outside this range are no market's, and their ratios would overflow. */
const MIN_PRICE = 1e-20;

/** What is wrong with a trade (bid = ask) or a quote, on its face. */
export function priceFault(
  bid: number,
  ask: number,
  maxSpread: number,
  mayBeNegative: boolean,
  narrowSpread: number = 0,
): RejectionReason | undefined {
  if (bid === ask) return bid >= MIN_PRICE || mayBeNegative ? undefined : "non_positive_price";
  if (bid >= 0 && ask > bid && ask - bid <= narrowSpread) return undefined;
  // Venues send zero for an empty side of the book.
  if (bid === 0 || ask === 0) return "zero_quote";
  if (bid > ask) return "crossed_quote";
  if (mayBeNegative) return undefined;
  if (bid < MIN_PRICE) return "non_positive_price";
  return ask - bid > (maxSpread * (ask + bid)) / 2 ? "wide_quote" : undefined;
}

const KEPT_TRADES = 256;

/** In order of time. */
interface TradeColumns {
  readonly ids: TradeId[];
  readonly timesMs: number[];
  readonly prices: number[];
}

/** A symbol's latest trades that had an id. */
export interface RecentTrades {
  kept?: TradeColumns;
  /** The time of each id, in a state from before prices were kept. Nothing is added to these. */
  readonly newer: Map<TradeId, number>;
  readonly older: Map<TradeId, number>;
}

/**
 * Remembers the trade, and returns whether one of the same id, time and price came before. An id alone says little:
 * some venues send 0 for all trades, and some count afresh each day. A trade later than the rest needs no search.
 */
export function isRepeat(recent: RecentTrades, id: TradeId, timeMs: number, price: number): boolean {
  const { newer, older } = recent;
  if (newer.size > 0 && (newer.get(id) ?? older.get(id)) === timeMs) return true;
  recent.kept ??= { ids: [], timesMs: [], prices: [] };
  const { ids, timesMs, prices } = recent.kept;
  let place = timesMs.length;
  while (place > 0 && timesMs[place - 1] > timeMs) place--;
  for (let i = place - 1; i >= 0 && timesMs[i] === timeMs; i--) if (prices[i] === price && ids[i] === id) return true;
  if (place === timesMs.length) {
    ids.push(id);
    timesMs.push(timeMs);
    prices.push(price);
  } else {
    ids.splice(place, 0, id);
    timesMs.splice(place, 0, timeMs);
    prices.splice(place, 0, price);
  }
  if (ids.length > 2 * KEPT_TRADES) {
    for (const column of [ids, timesMs, prices]) column.splice(0, KEPT_TRADES);
    newer.clear();
    older.clear();
  }
  return false;
}
