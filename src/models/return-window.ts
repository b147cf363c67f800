import { emptyRow, type ReturnRow, type Sample } from "./sample.js";

interface Column extends ReturnRow {
  observations: number;
  nonZero: number;
}

export interface WindowState {
  readonly length: number;
  /** Bars pushed since the start. Bar n is kept at n modulo `length`. */
  bars: number;
  readonly columns: Map<string, Column>;
}

/** The latest returns of each symbol, in rings. */
export class ReturnWindow {
  readonly state: WindowState;

  /** A state of another length gives up its latest bars. */
  constructor(length: number, state?: WindowState) {
    this.state = state?.length === length ? state : { length, bars: 0, columns: new Map() };
    if (!state || state === this.state) return;
    const old = new ReturnWindow(state.length, state);
    for (const returns of old.bars().slice(-length)) this.push(returns);
  }

  get filled(): number {
    return Math.min(this.state.bars, this.state.length);
  }

  push(returns: ReadonlyMap<string, number>): void {
    const { columns, length } = this.state;
    for (const symbol of returns.keys()) {
      if (columns.has(symbol)) continue;
      // Spelled out, as V8 gives each object made by a spread a shape of its own, and then reads them all slowly.
      const { values, observed } = emptyRow(length);
      columns.set(symbol, { values, observed, observations: 0, nonZero: 0 });
    }
    const slot = this.state.bars++ % length;
    for (const [symbol, column] of columns) {
      const value = returns.get(symbol);
      column.observations += Number(value !== undefined) - column.observed[slot];
      column.nonZero += Number(Boolean(value)) - Number(column.values[slot] !== 0);
      column.values[slot] = value ?? 0;
      column.observed[slot] = Number(value !== undefined);
    }
  }

  observations(symbol: string): number {
    return this.state.columns.get(symbol)?.observations ?? 0;
  }

  hasMoved(symbol: string): boolean {
    return (this.state.columns.get(symbol)?.nonZero ?? 0) > 0;
  }

  /** Of its returns, the share that are not zero. */
  shareMoving(symbol: string): number {
    const column = this.state.columns.get(symbol);
    return column?.observations ? column.nonZero / column.observations : 0;
  }

  hasMovedWithin(symbol: string, count: number): boolean {
    const { columns, length, bars } = this.state;
    const values = columns.get(symbol)?.values;
    for (let age = 1; values && age <= Math.min(count, this.filled); age++)
      if (values[(bars - age) % length] !== 0) return true;
    return false;
  }

  /** The latest `count` bars, oldest first. Yields the same row object each time, overwritten. */
  *rows(symbols: readonly string[], count: number): Generator<ReturnRow> {
    const { columns, length, bars } = this.state;
    const row = emptyRow(symbols.length);
    for (let bar = bars - count; bar < bars; bar++) {
      for (let i = 0; i < symbols.length; i++) {
        const column = columns.get(symbols[i]);
        row.values[i] = column?.values[bar % length] ?? 0;
        row.observed[i] = column?.observed[bar % length] ?? 0;
      }
      yield row;
    }
  }

  /** The returns of each bar, oldest first, as `push` takes them. */
  bars(symbols: readonly string[] = [...this.state.columns.keys()]): Map<string, number>[] {
    return Array.from(
      this.rows(symbols, this.filled),
      ({ values, observed }) => new Map(symbols.flatMap((symbol, i) => (observed[i] ? [[symbol, values[i]]] : []))),
    );
  }

  /** A copy of the whole window. */
  sample(symbols: readonly string[]): Sample {
    const { columns, length, bars } = this.state;
    const count = this.filled;
    return symbols.map((symbol) => {
      const series = { symbol, ...emptyRow(count) };
      const column = columns.get(symbol);
      for (let t = 0; column && t < count; t++) {
        const slot = (bars - count + t) % length;
        series.values[t] = column.values[slot];
        series.observed[t] = column.observed[slot];
      }
      return series;
    });
  }
}

/** One return of the past. */
export interface PastReturn {
  readonly symbol: string;
  /** Only its sign is used, as a window may hold it on another scale. */
  readonly move: number;
  readonly laterMoves: number;
}

/**
 * Multiplies an outsized return, and returns whether the window has it. A window may have left out some of the later
 * ones, so the largest of the right sign stands for it, from its own place to `slack` places nearer the present.
 */
export function rescaleReturn(
  { columns, length, bars }: WindowState,
  { symbol, move, laterMoves }: PastReturn,
  factor: number,
  slack: number = 3,
): boolean {
  const column = columns.get(symbol);
  if (!column) return false;
  const { values, observed } = column;
  const newestFirst = Array.from({ length: Math.min(bars, length) }, (_, age) => (bars - 1 - age) % length);
  const slots = newestFirst.filter((slot) => observed[slot]);
  if (laterMoves >= slots.length && bars > length) return false;
  const [slot] = slots
    .slice(Math.max(0, laterMoves - slack), laterMoves + 1)
    .filter((at) => values[at] * move > 0)
    .sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
  if (slot === undefined) return false;
  values[slot] *= factor;
  if (values[slot] === 0) column.nonZero--;
  return true;
}
