import type { ReturnRow } from "../../models/sample.js";
import type { Sensitivity } from "../forecast.js";

/** Each symbol's returns, oldest first, from a ring of rows in which `nextBar` is the next to be written. */
export function columnsOf(ring: Float64Array, size: number, nextBar: number): Float64Array[] {
  const length = ring.length / size;
  return Array.from({ length: size }, (_, asset) => {
    const column = new Float64Array(length);
    for (let t = 0; t < length; t++) column[t] = ring[((nextBar + t) % length) * size + asset];
    return column;
  });
}

/** What the positions would have gained on each past bar. */
export function virtualReturns(columns: readonly Float64Array[], positions: readonly Sensitivity[]): Float64Array {
  const returns = new Float64Array(columns[0].length);
  for (const { asset, amount } of positions) {
    const column = columns[asset];
    for (let t = 0; t < returns.length; t++) returns[t] += amount * column[t];
  }
  return returns;
}

/** A book's own returns, and virtual ones from before it existed and while it was flat. */
export function actualReturns({ values, observed }: ReturnRow, virtual: Float64Array): Float64Array {
  return virtual.map((value, t) => (observed[t] ? values[t] : value));
}
