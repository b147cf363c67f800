import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { normal } from "../distributions/normal.js";
import { clamp } from "../moments.js";
import { lookUp, tabulate } from "../tabulated.js";
import { normalColumn } from "./fixed-draws.js";

/** No stratum of a Latin hypercube of any allowed size lies further out. */
const MAX_SCORE = 5;

/**
 * Fixed draws with the identity for their covariance, a row for each path: normal, or jointly t given `nu`.
 * They take the hypercube's columns 0 to `size`.
 */
export function sphericalDraws(paths: number, size: number, nu: number | undefined): Float64Array {
  const draws = new Float64Array(paths * size);
  const stretches = nu === undefined ? new Float64Array(paths).fill(1) : tStretches(paths, nu);
  for (let i = 0; i < size; i++) {
    const column = normalColumn(paths, 1 + i);
    for (let path = 0; path < paths; path++) draws[path * size + i] = stretches[path] * column[path];
  }
  return draws;
}

/** √((ν − 2) / χ²), by which a normal vector becomes a t. */
function tStretches(paths: number, nu: number): Float64Array {
  const table = tabulate((score) =>
    Math.sqrt((nu - 2) / chiSquareQuantile(normal.cdf(clamp(score, -MAX_SCORE, MAX_SCORE)), nu)),
  );
  return normalColumn(paths, 0)
    .subarray(0, paths)
    .map((score) => lookUp(table, score));
}
