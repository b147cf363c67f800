import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { tLogPeak } from "../../math/distributions/student-t.js";
import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import { rowsOf, type Sample } from "../sample.js";
import type { JointFilter } from "./joint-filter.js";

/** Runs the filter over the sample and returns the full log density of the observed returns, normal or else t. */
export function jointLogLikelihood(filter: JointFilter, sample: Sample, studentT: boolean): number {
  const { size, state } = filter;
  const { nu } = state.model.joint;
  let total = 0;
  for (const row of rowsOf(sample)) {
    const assets = [...row.observed.keys()].filter((i) => row.observed[i]);
    const count = assets.length;
    const correlation = filter.correlation();
    const factor = new Float64Array(count * count);
    for (let k = 0; k < count; k++)
      for (let m = 0; m <= k; m++) factor[k * count + m] = correlation[assets[k] * size + assets[m]];
    cholesky(factor, count, factor);
    const whitened = Float64Array.from(assets, (i) => (row.values[i] - state.margins[i].mean) / filter.volatility(i));
    solveLower(factor, count, whitened);

    let rank = 0;
    for (const [k, asset] of assets.entries()) {
      const pivot = factor[k * count + k];
      if (pivot === 0) continue;
      total -= Math.log(pivot * filter.volatility(asset));
      rank++;
    }
    const distance = dot(whitened, 0, whitened, 0, count);
    total += studentT
      ? tLogPeak(nu, rank) - ((nu + rank) / 2) * Math.log1p(distance / (nu - 2))
      : -rank * LOG_SQRT_2PI - distance / 2;
    filter.update(row);
  }
  return total;
}
