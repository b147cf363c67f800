/** One bar's returns. Where a symbol had no price, `observed` is 0 and so is its value. */
export interface ReturnRow {
  readonly values: Float64Array;
  readonly observed: Uint8Array;
}

/** One symbol's returns, oldest first, with its gaps marked as in a row. */
export interface Series extends ReturnRow {
  readonly symbol: string;
}

/** Series of equal length. */
export type Sample = readonly Series[];

export function emptyRow(size: number): ReturnRow {
  return { values: new Float64Array(size), observed: new Uint8Array(size) };
}

export function completeSeries(symbol: string, returns: ArrayLike<number>): Series {
  return { symbol, values: Float64Array.from(returns), observed: new Uint8Array(returns.length).fill(1) };
}

export function observedValues({ values, observed }: ReturnRow): Float64Array {
  return observed.includes(0) ? values.filter((_, t) => observed[t] === 1) : values.slice();
}

/** Yields the same row object each time, overwritten. */
export function* rowsOf(sample: Sample): Generator<ReturnRow> {
  const row = emptyRow(sample.length);
  for (let t = 0; t < sample[0].values.length; t++) {
    for (let i = 0; i < sample.length; i++) {
      row.values[i] = sample[i].values[t];
      row.observed[i] = sample[i].observed[t];
    }
    yield row;
  }
}
