import { tLogPeakSlope } from "../../math/distributions/student-t.js";
import { multiplyTransposed } from "../../math/kernels/panels.js";
import { cholesky, invertFactored } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import type { DccName } from "../correlation/pair-likelihood.js";
import { addContraction, type Changes, entryOf } from "./tangent.js";

/** The expected information of the second stage's likelihood, between each of its parameters and each direction. */
export class DccInformation {
  readonly rows: Readonly<Record<DccName, Float64Array>>;
  /** Of nu with itself. */
  ofNu = 0;
  private readonly ofNuPerBar: number;

  /**
   * @param groups The equally large sets of assets whose densities the likelihood adds up.
   * @param nu Infinite for the normal.
   * @param places Which of the directions move a alone and b alone.
   */
  constructor(
    private readonly groups: readonly (readonly number[])[],
    private readonly nu: number,
    private readonly places: Readonly<Record<"a" | "b", number>>,
    directions: number,
  ) {
    this.rows = { a: new Float64Array(directions), b: new Float64Array(directions), nu: new Float64Array(directions) };
    this.ofNuPerBar =
      Number.isFinite(nu) && groups.length > 0 ? groups.length * nuInformation(nu, groups[0].length) : 0;
  }

  /** With P = R⁻¹, changes X and Y of n assets' covariance share ((ν + n)·tr(PXPY) − tr(PX)·tr(PY)) / (2(ν + n + 2)). */
  addBars(count: number, correlation: Float64Array, size: number, covariance: Changes): void {
    const { nu, rows } = this;
    this.ofNu += count * this.ofNuPerBar;
    for (const group of this.groups) {
      const n = group.length;
      const matrixOf = (entry: (i: number, j: number) => number): Float64Array =>
        new Float64Array(n * n).map((_, k) => entry(group[Math.floor(k / n)], group[k % n]));
      const work = matrixOf((i, j) => correlation[i * size + j]);
      if (!cholesky(work, n, work)) continue;
      const precision = invertFactored(work, n, new Float64Array(n * n));
      const damping = 1 / (nu + n + 2);
      for (const name of ["a", "b"] as const) {
        const slope = matrixOf((i, j) => entryOf(covariance, i, j)[this.places[name]]);
        const trace = dot(precision, 0, slope, 0, n * n);
        multiplyTransposed(precision, slope, n, work);
        multiplyTransposed(work, precision, n, slope);
        const weight = (k: number, m: number): number =>
          count * ((0.5 - damping) * slope[k * n + m] - (damping / 2) * trace * precision[k * n + m]);
        addContraction(rows[name], covariance, group, weight);
      }
      const byNu = count * damping * (1 / (nu - 2) - 1 / (nu + n));
      if (byNu > 0) addContraction(rows.nu, covariance, group, (k, m) => byNu * precision[k * n + m]);
    }
  }
}

/** Of one draw from a t of n dimensions whose covariance is known. */
function nuInformation(nu: number, n: number): number {
  const step = 1e-4 * nu;
  const curvature = (tLogPeakSlope(nu + step, n) - tLogPeakSlope(nu - step, n)) / (2 * step);
  return (n * (1 + nu / (nu + n + 2))) / (2 * (nu - 2) ** 2) - n / ((nu + n) * (nu - 2)) - curvature;
}
