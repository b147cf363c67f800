/** A print is doubted when it moves this many times the symbol's typical move from tick to tick. */
const TYPICAL_MOVES = 15;
const FIRST_TYPICAL_MOVE = 0.01;
const MEMORY_TICKS = 50;

export interface PrintHistory {
  /** The last sound price, and the doubted one since; 0 where there is none. */
  market: number;
  doubted: number;
  typicalMove: number;
  moves: number;
}

export function noPrints(): PrintHistory {
  return { market: 0, doubted: 0, typicalMove: FIRST_TYPICAL_MOVE, moves: 0 };
}

/**
 * Tells a lone off-market print from a real move. A print far from the market is only doubted: the next one either
 * confirms it, by staying on the same side, or refutes it, by coming back. Both of those are themselves sound.
 * @param minMove The smallest move that is ever doubted, as a share of the price.
 */
export function judgePrint(history: PrintHistory, price: number, minMove: number): "sound" | "doubted" | "confirms" {
  const market = history.market || price;
  const move = price / market - 1;
  const limit = Math.max(minMove, TYPICAL_MOVES * history.typicalMove);
  const confirms = history.doubted > 0 && move * Math.sign(history.doubted - market) > limit / 2;
  if (!confirms && Math.abs(move) > limit) {
    history.doubted = price;
    return "doubted";
  }
  if (move !== 0)
    history.typicalMove +=
      (Math.min(Math.abs(move), limit) - history.typicalMove) / Math.min(++history.moves, MEMORY_TICKS);
  history.market = price;
  history.doubted = 0;
  return confirms ? "confirms" : "sound";
}
