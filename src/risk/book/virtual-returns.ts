import { clamp } from "../../math/moments.js";
import type { ReturnRow } from "../../models/sample.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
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

/** A series keeps a quarter of the window, or this many bars if that is fewer. */
const ENOUGH_BARS = 250;

/**
 * A book's series without the bars on which none of its positions had a return. Those hold only draws, which would move
 * its variance while its market is shut. Where too few bars are left, some drawn ones go before them.
 * @param observed By symbol and bar.
 */
export function onTradedBars(
  series: Float64Array,
  observed: readonly Uint8Array[],
  positions: readonly Sensitivity[],
): Float64Array {
  const held = positions.flatMap(({ asset, amount }) => (amount === 0 ? [] : [observed[asset]]));
  if (held.some((own) => !own.includes(0))) return series;
  const traded: number[] = [];
  const drawn: number[] = [];
  for (let t = 0; t < series.length; t++) (held.some((own) => own[t]) ? traded : drawn).push(series[t]);
  const needed = clamp(Math.ceil(series.length / 4), MIN_RETURNS, ENOUGH_BARS);
  return Float64Array.from(drawn.slice(0, Math.max(0, needed - traded.length)).concat(traded));
}

/** A book's own returns, and virtual ones from before it existed and while it was flat. */
export function actualReturns({ values, observed }: ReturnRow, virtual: Float64Array): Float64Array {
  return virtual.map((value, t) => (observed[t] ? values[t] : value));
}
