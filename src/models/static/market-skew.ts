// Each entry of a joint skewed t takes its sign alone, so their sum has next to no skew, whereas whole markets fall at
// once. That direction, along which a diversified book lies, therefore gets a skewed t of its own.
import { normal } from "../../math/distributions/normal.js";
import { skewedT } from "../../math/distributions/skewed-t.js";
import { dot } from "../../math/matrix/products.js";
import { createRoot, type RootKind } from "../../math/matrix/roots.js";
import { SymmetricEigen } from "../../math/matrix/symmetric-eigen.js";
import { addCombination, addScaled } from "../../math/matrix/vectors.js";
import { clamp, sum } from "../../math/moments.js";
import { normalScores } from "../../math/sampling/fixed-draws.js";
import { lookUp, tabulate } from "../../math/tabulated.js";
import { fitJointSkewedT } from "./joint-skewed-t.js";

export interface MarketSkew {
  /** A unit vector among the whitened residuals. */
  readonly direction: Float64Array;
  readonly nu: number;
  readonly lambda: number;
}

/** No stratum of any allowed number of paths lies further out. */
const MAX_SCORE = 5;

/** The first principal component, as it lies among residuals whitened by the given root, on the side of most symbols. */
export function leadingDirection(correlation: Float64Array, size: number, rootKind: RootKind): Float64Array {
  const [eigen, root] = [new SymmetricEigen(size), createRoot(rootKind, size)];
  eigen.decompose(correlation);
  root.factor(correlation);
  const first = eigen.values.indexOf(Math.max(...eigen.values));
  const direction = eigen.vectors.slice(first * size, (first + 1) * size);
  const side = sum(direction) < 0 ? -1 : 1;
  root.whiten(direction);
  const length = Math.hypot(...direction);
  return direction.map((entry) => (side * entry) / length);
}

/** @throws FitError when the search fails. */
export function fitMarketSkew(columns: readonly Float64Array[], direction: Float64Array): MarketSkew {
  const series = new Float64Array(columns[0].length);
  addCombination(series, direction, columns);
  const { nu, lambdas } = fitJointSkewedT([series]);
  return { direction, nu, lambda: lambdas[0] };
}

/** Moves each row of `draws`, in place, along the market's direction to the quantile of its law that has the same rank. */
export function withMarketSkew(draws: Float64Array, market: MarketSkew | undefined): Float64Array {
  if (!market) return draws;
  const { direction, nu, lambda } = market;
  const size = direction.length;
  const along = Array.from({ length: draws.length / size }, (_, path) => dot(draws, path * size, direction, 0, size));
  const law = skewedT(nu, lambda);
  const quantiles = tabulate((score) => law.quantile(normal.cdf(clamp(score, -MAX_SCORE, MAX_SCORE))));
  const scores = normalScores(along.length);
  for (const [rank, path] of [...along.keys()].sort((a, b) => along[a] - along[b]).entries())
    addScaled(draws.subarray(path * size, (path + 1) * size), lookUp(quantiles, scores[rank]) - along[path], direction);
  return draws;
}
