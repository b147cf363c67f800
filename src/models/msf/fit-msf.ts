import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { crossProducts } from "../../math/matrix/products.js";
import { lastJump } from "../volatility/fit-garch.js";
import { fitLinearMean, type LinearMean, type LinearMeanName, shocksOf } from "./linear-mean.js";
import type { MsfParameters } from "./parameters.js";
import { describeSample, flawsOf, samplePosterior } from "./sample-posterior.js";
import type { WhiteShocks } from "./shock-forms.js";

export interface MsfModel {
  readonly mean: LinearMean;
  /** A, the covariance of the mean's residuals. */
  readonly target: Float64Array;
  /** Equally likely. */
  readonly draws: readonly MsfParameters[];
  /** Whether they passed the checks of convergence. */
  readonly isTrusted: boolean;
}

/** Each has a covariance matrix of its own to be factored on every bar. */
const KEPT_DRAWS = 40;

/**
 * As in the paper, the mean and A are fixed by least squares, and the rest is sampled given them.
 * @param returns Each series' returns, without gaps.
 */
export function fitMsf(
  returns: readonly Float64Array[],
  options: { readonly mean: LinearMeanName; readonly draws: number },
  previous?: MsfModel,
): { model: MsfModel; notes: string[]; faults: string[] } {
  const jump = returns.map((column) => lastJump(column)).find(Boolean);
  const columns = jump ? returns.map((column) => column.subarray(0, -1)) : returns;
  const { mean, notes } = fitLinearMean(columns, options.mean);
  const shocks = shocksOf(columns, mean);
  const target = crossProducts(shocks).map((total) => total / shocks[0].length);
  const sample = samplePosterior(whitened(shocks, target, columns), options.draws);
  const flaws = flawsOf(sample);
  const kept = flaws.length > 0 && previous?.isTrusted ? previous.draws : undefined;
  const draws =
    kept ??
    Array.from(
      { length: KEPT_DRAWS },
      (_, k) => sample.draws[Math.floor(((k + 0.5) * sample.draws.length) / KEPT_DRAWS)],
    );
  const outcome = kept ? "the last good draws stay" : "these draws stand in";
  return {
    model: { mean, target, draws, isTrusted: flaws.length === 0 || kept !== undefined },
    notes: [...(jump ? [`${jump}, so the fit leaves it out`] : []), ...notes, ...describeSample(sample)],
    faults: flaws.length > 0 ? [`MCMC has not converged: ${flaws.join("; ")}; ${outcome} (raise draws)`] : [],
  };
}

/** A scalar BEKK is the same in any coordinates, so series that depend on others can be dropped. */
function whitened(
  shocks: readonly Float64Array[],
  target: Float64Array,
  columns: readonly Float64Array[],
): WhiteShocks {
  const lower = new Float64Array(target.length);
  cholesky(target, shocks.length, lower);
  const independent = [...shocks.keys()].filter((i) => lower[i * shocks.length + i] > 0);
  const size = independent.length;
  const rows = new Float64Array(size * shocks[0].length);
  const dimensions = shocks[0].map((_, t) => {
    const row = Float64Array.from(shocks, (column) => column[t]);
    solveLower(lower, row.length, row);
    for (let k = 0; k < size; k++) rows[t * size + k] = row[independent[k]];
    // A bar on which nothing moved is a holiday or a stale feed, and its likelihood has no bound as g falls.
    return columns.some((column) => column[t] !== 0) ? size : 0;
  });
  return { size, rows, dimensions };
}
