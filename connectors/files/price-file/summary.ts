import type { TickBatch } from "../../../src/market/ticks.js";

export interface PricePoint {
  readonly timeMs: number;
  readonly price: number;
}

export interface SymbolSummary {
  readonly symbol: string;
  readonly rows: number;
  /** The earliest and the latest by time, wherever they stand in the file. */
  readonly first: PricePoint;
  readonly last: PricePoint;
}

interface Counters {
  rows: number;
  first: PricePoint;
  last: PricePoint;
  previousMs: number;
}

const MAX_DISTINCT_GAPS = 4096;

/** What the prices seen so far amount to. */
export class Summary {
  ticks = 0;
  private readonly tallies = new Map<string, Counters>();
  private readonly gapCounts = new Map<number, number>();
  private gaps = 0;

  add(batch: TickBatch): void {
    this.ticks += batch.length;
    for (let i = 0; i < batch.length; i++) {
      const point = { timeMs: batch.timesMs[i], price: batch.price(i) };
      const counters = this.tallies.get(batch.symbols[i]);
      if (!counters) {
        this.tallies.set(batch.symbols[i], { rows: 1, first: point, last: point, previousMs: point.timeMs });
        continue;
      }
      counters.rows++;
      if (point.timeMs < counters.first.timeMs) counters.first = point;
      if (point.timeMs >= counters.last.timeMs) counters.last = point;
      if (point.timeMs > counters.previousMs) this.addGap(point.timeMs - counters.previousMs);
      counters.previousMs = point.timeMs;
    }
  }

  /** Sorted by symbol. */
  symbols(): SymbolSummary[] {
    return [...this.tallies]
      .map(([symbol, { rows, first, last }]) => ({ symbol, rows, first, last }))
      .sort((a, b) => (a.symbol < b.symbol ? -1 : 1));
  }

  /** The most common gap, if half of all gaps equal it or, for bars with holes, nine in ten are multiples of it. */
  spacingMs(areCloses: boolean): number | undefined {
    const counts = [...this.gapCounts].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    if (counts.length === 0) return undefined;
    const [commonMs, times] = counts[0];
    const multiples = counts.reduce((sum, [gapMs, seen]) => sum + (gapMs % commonMs === 0 ? seen : 0), 0);
    return times >= 0.5 * this.gaps || (areCloses && multiples >= 0.9 * this.gaps) ? commonMs : undefined;
  }

  private addGap(gapMs: number): void {
    this.gaps++;
    const seen = this.gapCounts.get(gapMs) ?? 0;
    if (seen > 0 || this.gapCounts.size < MAX_DISTINCT_GAPS) this.gapCounts.set(gapMs, seen + 1);
  }
}
