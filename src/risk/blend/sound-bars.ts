// A missing return is a draw. That serves for a small position, but is pure noise in a book that rests on the symbol.
import { meanSquare } from "../../math/moments.js";
import type { Exposures } from "./linear-book.js";

/** A bar is left out if the positions that had no return on it are this risky beside the whole book. */
const MAX_DRAWN_RISK = 0.5;
/** The next return spans the gap as well. That is harmless unless the position hedges others, as one so risky must. */
const MAX_LATE_RISK = 2;

/**
 * The bars that tell of the book's risk. Undefined if all do, or if fewer than `needed` would be left.
 * @param profits The book's on each bar of the window.
 */
export function soundBarsOf(exposures: Exposures, profits: Float64Array, needed: number): Uint32Array | undefined {
  const gapped = [...exposures].filter(([{ gaps }]) => gaps);
  if (gapped.length === 0) return undefined;
  const drawn = new Float64Array(profits.length);
  for (const [{ gaps }, amount] of gapped)
    for (const t of gaps?.bars ?? []) drawn[t] += (amount * (gaps?.size ?? 0)) ** 2;
  const variance = meanSquare(profits);
  const sound: number[] = [];
  for (let t = 0; t < drawn.length; t++) {
    const isLate = t > 0 && drawn[t - 1] > MAX_LATE_RISK ** 2 * variance;
    if (!isLate && drawn[t] <= MAX_DRAWN_RISK ** 2 * variance) sound.push(t);
  }
  return sound.length < profits.length && sound.length >= needed ? Uint32Array.from(sound) : undefined;
}

export function onBars(series: Float64Array, bars: Uint32Array | undefined): Float64Array {
  if (!bars) return series;
  const kept = new Float64Array(bars.length);
  for (let k = 0; k < bars.length; k++) kept[k] = series[bars[k]];
  return kept;
}
