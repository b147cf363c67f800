import type { BarGrid, Span } from "../hours/bar-grid.js";
import type { Bar } from "./bar.js";

/** A symbol's latest price within one bar. */
export interface Cell {
  readonly span: Span;
  timeMs: number;
  price: number;
}

interface OpenBar {
  readonly span: Span;
  readonly cells: Map<string, Cell>;
}

export interface OpenBarsState {
  /** In order of time. */
  readonly bars: OpenBar[];
  /** No bar that ends by this time takes a tick. */
  closedThroughMs: number;
}

const sameSpan = (a: Span, b: Span): boolean => a.startMs === b.startMs && a.endMs === b.endMs && a.day === b.day;

/** The bars that can still take ticks. */
export class OpenBars {
  private readonly bars: OpenBar[];
  private recentSpan: Span | undefined;

  constructor(
    readonly grid: BarGrid,
    readonly state: OpenBarsState,
    private readonly keepsTimes: boolean = false,
  ) {
    this.bars = state.bars;
    if (!this.bars.every(({ span }) => sameSpan(span, grid.spanFrom(span.startMs)))) this.moveToGrid();
  }

  get count(): number {
    return this.bars.length;
  }

  /** The bar that holds the time, or else the next one. */
  spanFrom(timeMs: number): Span {
    const recent = this.recentSpan;
    if (recent && recent.startMs <= timeMs && timeMs < recent.endMs) return recent;
    this.recentSpan = this.grid.spanFrom(timeMs);
    return this.recentSpan;
  }

  /** A new cell has no time yet. */
  cell(symbol: string, span: Span): Cell {
    let at = this.bars.length - 1;
    while (at >= 0 && this.bars[at].span.startMs > span.startMs) at--;
    if (at < 0 || this.bars[at].span.startMs < span.startMs) this.bars.splice(++at, 0, { span, cells: new Map() });
    const { cells } = this.bars[at];
    const cell = cells.get(symbol) ?? { span, timeMs: Number.NEGATIVE_INFINITY, price: 0 };
    cells.set(symbol, cell);
    return cell;
  }

  /** Takes a whole bar's closes from elsewhere, and returns whether the bar was still open. */
  fillIn({ symbols, prices, ...span }: Bar): boolean {
    if (span.endMs <= this.state.closedThroughMs) return false;
    for (const [i, symbol] of symbols.entries())
      Object.assign(this.cell(symbol, span), { timeMs: span.endMs - 1, price: prices[i] });
    return true;
  }

  /** The end of the first one, if there is any. */
  get nextEndMs(): number | undefined {
    return this.bars[0]?.span.endMs;
  }

  /** The end of the last one, or else of the last that has closed. */
  get endMs(): number {
    return this.bars.at(-1)?.span.endMs ?? this.state.closedThroughMs;
  }

  /** Moves every bar that ends by the time into `closed`. */
  closeThrough(timeMs: number, closed: Bar[]): void {
    if (timeMs <= this.state.closedThroughMs) return;
    this.state.closedThroughMs = timeMs;
    while (this.bars.length > 0 && this.bars[0].span.endMs <= timeMs)
      closed.push(this.barOf(this.bars.splice(0, 1)[0]));
  }

  /** As they would be if they closed now. */
  soFar(): Bar[] {
    return this.bars.map((bar) => this.barOf(bar));
  }

  /** After a change of hours. A price from a time that is now shut stands in for the last before the close, if that is missing. */
  private moveToGrid(): void {
    const { calendars } = this.grid;
    for (const [symbol, old] of this.bars.splice(0).flatMap(({ cells }) => [...cells])) {
      const isOpen = calendars.some((calendar) => calendar.isOpenDuring(old.timeMs, old.timeMs + 1));
      const timeMs = isOpen ? old.timeMs : Math.max(...calendars.map((one) => one.lastCloseMs(old.timeMs))) - 1;
      const cell = this.cell(symbol, this.spanFrom(timeMs));
      if (isOpen ? timeMs >= cell.timeMs : cell.timeMs === Number.NEGATIVE_INFINITY)
        Object.assign(cell, { timeMs, price: old.price });
    }
  }

  private barOf({ span, cells }: OpenBar): Bar {
    const sorted = [...cells].sort(([a], [b]) => (a < b ? -1 : 1));
    const bar = { ...span, symbols: sorted.map(([symbol]) => symbol), prices: sorted.map(([, { price }]) => price) };
    return this.keepsTimes ? { ...bar, timesMs: sorted.map(([, { timeMs }]) => timeMs) } : bar;
  }
}
