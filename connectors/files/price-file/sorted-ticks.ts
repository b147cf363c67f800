import type { Rejection, TradeId } from "../../../src/market/ticks.js";
import { BATCH_TICKS } from "../limits.js";
import { emptyBatch, type LinedBatch } from "./row-reader.js";

/** A file's ticks in memory, at 36 bytes each plus any trade id, given back in time order. */
export class SortedTicks {
  private readonly timesMs: Float64Array;
  private readonly bids: Float64Array;
  private readonly asks: Float64Array;
  private readonly lines: Uint32Array;
  private readonly symbolIndexes: Uint32Array;
  private readonly indexOfSymbol = new Map<string, number>();
  private readonly tradeIds: (TradeId | undefined)[] = [];
  private readonly rejections: Rejection[] = [];
  private order: Uint32Array | undefined;
  private size = 0;

  /** @param isNewestFirst Of ticks with one time, the first in the file then arrived last. */
  constructor(
    capacity: number,
    private readonly areCloses: boolean,
    private readonly isNewestFirst: boolean,
  ) {
    this.timesMs = new Float64Array(capacity);
    this.bids = new Float64Array(capacity);
    this.asks = new Float64Array(capacity);
    this.lines = new Uint32Array(capacity);
    this.symbolIndexes = new Uint32Array(capacity);
  }

  add({ batch, lines }: LinedBatch): void {
    this.timesMs.set(batch.timesMs, this.size);
    this.bids.set(batch.bids, this.size);
    this.asks.set(batch.asks, this.size);
    this.lines.set(lines, this.size);
    this.rejections.push(...batch.rejections);
    batch.symbols.forEach((symbol, i) => {
      const index = this.indexOfSymbol.get(symbol) ?? this.indexOfSymbol.size;
      this.indexOfSymbol.set(symbol, index);
      this.symbolIndexes[this.size + i] = index;
      if (batch.tradeIds[i] !== undefined) this.tradeIds[this.size + i] = batch.tradeIds[i];
    });
    this.size += batch.length;
  }

  /** Rejections have no time, so they ride with the first batches. */
  *batches(): Generator<LinedBatch> {
    this.order ??= this.sort();
    const symbols = [...this.indexOfSymbol.keys()];
    for (let start = 0; start < Math.max(this.size, this.rejections.length); start += BATCH_TICKS) {
      const { batch, lines } = emptyBatch(this.areCloses);
      batch.rejections.push(...this.rejections.slice(start, start + BATCH_TICKS));
      for (const i of this.order.subarray(start, start + BATCH_TICKS)) {
        const symbol = symbols[this.symbolIndexes[i]];
        if (this.bids[i] === this.asks[i]) batch.addTrade(symbol, this.timesMs[i], this.bids[i], this.tradeIds[i]);
        else batch.addQuote(symbol, this.timesMs[i], this.bids[i], this.asks[i]);
        lines.push(this.lines[i]);
      }
      yield { batch, lines };
    }
  }

  private sort(): Uint32Array {
    const { timesMs, lines } = this;
    const direction = this.isNewestFirst ? -1 : 1;
    return new Uint32Array(this.size)
      .map((_, index) => index)
      .sort((a, b) => timesMs[a] - timesMs[b] || direction * (lines[a] - lines[b]) || a - b);
  }
}
