import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import { LogProduct } from "../../math/log-product.js";
import { RANK_TOLERANCE } from "../../math/matrix/cholesky.js";
import type { LogLikelihood } from "../../math/optimise/likelihood.js";
import type { Differentiated } from "./dcc-target.js";

export type DccName = "a" | "b" | "nu";

export interface DccForm {
  readonly corrected: boolean;
  readonly studentT: boolean;
}

/**
 * The likelihood of two assets in closed form, as a large fit sums hundreds of them. Q is [p c; c q], the correlation is
 * ρ = c / √(p·q), and zᵀR⁻¹z = (x² + y² − 2ρ·x·y) / (1 − ρ²).
 */
export function pairLikelihood(
  [xs, ys]: readonly Float64Array[],
  target: Differentiated,
  { corrected, studentT }: DccForm,
): LogLikelihood<DccName> {
  return ({ a, b, nu }, gradient, scores) => {
    // One by one, as V8 would box a variable that starts from a destructured number on every turn of the loop.
    const pLevel = target.value[0];
    const cLevel = target.value[1];
    const qLevel = target.value[3];
    const pull = 1 - a - b;
    const cDriftByA = pull * target.byA[1] - cLevel;
    const cDriftByB = pull * target.byB[1] - cLevel;
    const logPeakByNu = studentT ? tLogPeakSlope(nu, 2) : 0;
    const determinants = new LogProduct();
    const kernels = new LogProduct();
    let p = pLevel;
    let pByA = 0;
    let pByB = 0;
    let q = qLevel;
    let qByA = 0;
    let qByB = 0;
    let c = cLevel;
    let cByA = target.byA[1];
    let cByB = target.byB[1];
    let byA = 0;
    let byB = 0;
    let distances = 0;
    for (let t = 0; t < xs.length; t++) {
      const xx = xs[t] * xs[t];
      const yy = ys[t] * ys[t];
      const xy = xs[t] * ys[t];
      const inverse = 1 / (p * q);
      const scale = Math.sqrt(inverse);
      const rho = c * scale;
      const determinant = 1 - rho * rho;
      if (!(determinant > RANK_TOLERANCE)) return Number.NaN;
      const precision = 1 / determinant;
      const distance = (xx + yy - 2 * rho * xy) * precision;
      const weight = studentT ? (nu + 2) / (nu - 2 + distance) : 1;
      determinants.times(determinant);
      if (studentT) kernels.times(1 + distance / (nu - 2));
      distances += weight * distance;

      const byRho = (rho + weight * (xy - rho * distance)) * precision;
      const logRootByA = ((pByA * q + qByA * p) * inverse) / 2;
      const logRootByB = ((pByB * q + qByB * p) * inverse) / 2;
      const scoreA = byRho * (scale * cByA - rho * logRootByA);
      const scoreB = byRho * (scale * cByB - rho * logRootByB);
      byA += scoreA;
      byB += scoreB;
      if (scores) {
        scores.a[t] += scoreA;
        scores.b[t] += scoreB;
        if (studentT)
          scores.nu[t] += logPeakByNu + ((weight * distance) / (nu - 2) - Math.log1p(distance / (nu - 2))) / 2;
      }

      // cDCC's shocks carry the diagonal of Q, and so its derivatives.
      const feedback = corrected ? a : 0;
      const cShock = corrected ? xy * (p * q * scale) : xy;
      const pShock = corrected ? xx * p : xx;
      const qShock = corrected ? yy * q : yy;
      cByA = cDriftByA + cShock + feedback * cShock * logRootByA + b * cByA;
      cByB = cDriftByB + c + feedback * cShock * logRootByB + b * cByB;
      c = pull * cLevel + a * cShock + b * c;
      pByA = pShock - pLevel + (feedback * xx + b) * pByA;
      pByB = p - pLevel + (feedback * xx + b) * pByB;
      p = pull * pLevel + a * pShock + b * p;
      qByA = qShock - qLevel + (feedback * yy + b) * qByA;
      qByB = q - qLevel + (feedback * yy + b) * qByB;
      q = pull * qLevel + a * qShock + b * q;
    }
    gradient.a += byA;
    gradient.b += byB;
    if (!studentT) return -2 * xs.length * LOG_SQRT_2PI - (determinants.value + distances) / 2;
    gradient.nu += xs.length * logPeakByNu + (distances / (nu - 2) - kernels.value) / 2;
    return xs.length * tLogPeak(nu, 2) - (determinants.value + (nu + 2) * kernels.value) / 2;
  };
}
