import type { RejectionReason, TradeId } from "../ticks.js";
import { HOUR_MS } from "../time.js";

/** Prices outside this range are no market's, and their ratios would overflow. */
const MIN_PRICE = 1e-20;

/** What is wrong with a trade (bid = ask) or a quote, on its face. */
export function priceFault(
  bid: number,
  ask: number,
  maxSpread: number,
  mayBeNegative: boolean,
): RejectionReason | undefined {
  if (bid === ask) return bid >= MIN_PRICE || mayBeNegative ? undefined : "non_positive_price";
  // Venues send zero for an empty side of the book.
  if (bid === 0 || ask === 0) return "zero_quote";
  if (bid > ask) return "crossed_quote";
  if (mayBeNegative) return undefined;
  if (bid < MIN_PRICE) return "non_positive_price";
  return ask - bid > (maxSpread * (ask + bid)) / 2 ? "wide_quote" : undefined;
}

const IDS_PER_GENERATION = 256;
/** Some venues number their trades afresh each day. */
const MAX_REPEAT_GAP_MS = HOUR_MS;

/** The times of a symbol's latest trade ids, in two generations so that forgetting costs nothing. */
export interface RecentTrades {
  newer: Map<TradeId, number>;
  older: Map<TradeId, number>;
}

/** Remembers the trade, and returns whether it is a repeat. */
export function isRepeat(recent: RecentTrades, id: TradeId, timeMs: number): boolean {
  const seenMs = recent.newer.get(id) ?? recent.older.get(id);
  if (seenMs !== undefined && Math.abs(timeMs - seenMs) <= MAX_REPEAT_GAP_MS) return true;
  if (recent.newer.size === IDS_PER_GENERATION) [recent.older, recent.newer] = [recent.newer, new Map()];
  recent.newer.set(id, timeMs);
  return false;
}
