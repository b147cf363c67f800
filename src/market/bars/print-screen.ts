/** A print is doubted when it moves this many times the symbol's typical move from tick to tick. */
const TYPICAL_MOVES = 15;
const FIRST_TYPICAL_MOVE = 0.01;
const MEMORY_TICKS = 50;

/**
 * Tells a lone off-market print from a real move. A print far from the market is only doubted: the next one either
 * confirms it, by staying on the same side, or refutes it, by coming back.
 */
export class PrintScreen {
  private market: number | undefined;
  private doubted: number | undefined;
  private typicalMove = FIRST_TYPICAL_MOVE;
  private moves = 0;

  /** @param minMove The smallest move that is ever doubted, as a share of the price. */
  constructor(private readonly minMove: number) {}

  /** `refutes` and `confirms` speak of the doubted print before this one, and mean that this one is sound. */
  judge(price: number): "sound" | "doubted" | "confirms" | "refutes" {
    const { market = price, doubted } = this;
    const move = price / market - 1;
    const limit = Math.max(this.minMove, TYPICAL_MOVES * this.typicalMove);
    const confirms = doubted !== undefined && move * Math.sign(doubted - market) > limit / 2;
    if (!confirms && Math.abs(move) > limit) {
      this.doubted = price;
      return "doubted";
    }
    if (move !== 0)
      this.typicalMove += (Math.min(Math.abs(move), limit) - this.typicalMove) / Math.min(++this.moves, MEMORY_TICKS);
    this.market = price;
    this.doubted = undefined;
    return doubted === undefined ? "sound" : confirms ? "confirms" : "refutes";
  }
}
