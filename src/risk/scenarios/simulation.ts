import { z } from "zod";
import { multiplyTransposed } from "../../math/kernels/panels.js";
import type { Root } from "../../math/matrix/roots.js";

export const DEFAULT_PATHS = 10_000;
export const pathCount = z.int().min(200).max(100_000);
/** How many scenarios a method simulates. */
export const pathsChoice = pathCount.default(DEFAULT_PATHS);

/** Symbols² × paths, which is the work of each bar. */
const MAX_WORK = 1e8;

export function tooManyToSimulate(method: string, paths: number, symbols: number): string | undefined {
  const most = Math.floor(Math.sqrt(MAX_WORK / paths));
  return symbols > most
    ? `${method} takes at most ${most} symbols with ${paths} paths, not ${symbols}: lower paths, or use fhs`
    : undefined;
}

/** For each symbol, its entry of root·draw on each path. `draws` has a row for each path. */
export function correlated(root: Root, draws: Float64Array, size: number, out: Float64Array): Float64Array[] {
  const paths = draws.length / size;
  multiplyTransposed(root.matrix, draws, size, out, root.isLower);
  return Array.from({ length: size }, (_, i) => out.subarray(i * paths, (i + 1) * paths));
}
