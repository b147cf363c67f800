import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import { cholesky, invertFactored } from "../../math/matrix/cholesky.js";
import { dot, multiplyVector } from "../../math/matrix/products.js";
import type { LogLikelihood } from "../../math/optimise/likelihood.js";
import { type DccWeights, type Differentiated, differentiatedTarget, writeInnovations, zeros } from "./dcc-target.js";
import { type DccForm, type DccName, pairLikelihood } from "./pair-likelihood.js";

/**
 * The log density of the residuals, summed over groups of assets. One group of them all is the full likelihood, and
 * pairs give the composite one. Every asset in a group must vary.
 */
export function dccLikelihood(
  residuals: readonly Float64Array[],
  groups: readonly (readonly number[])[],
  form: DccForm,
): LogLikelihood<DccName> {
  const width = Math.max(0, ...groups.map(({ length }) => length));
  const buffers = Array.from({ length: width }, () => zeros(residuals[0].length));
  return (parameters, gradient, scores) => {
    const innovationsOf = innovationCache(residuals, parameters, form.corrected, buffers);
    let total = 0;
    for (const group of groups) {
      const likelihood = (group.length === 2 ? pairLikelihood : groupLikelihood)(
        group.map((asset) => residuals[asset]),
        differentiatedTarget(innovationsOf(group), form.corrected),
        form,
      );
      total += likelihood(parameters, gradient, scores);
    }
    return total;
  };
}

/** Gives a group's innovations, valid until the next group's. Neighbouring pairs share an asset, which is worked out once. */
function innovationCache(
  residuals: readonly Float64Array[],
  weights: DccWeights,
  corrected: boolean,
  buffers: readonly Differentiated[],
): (group: readonly number[]) => Differentiated[] {
  const owners = buffers.map(() => -1);
  return (group) =>
    group.map((asset) => {
      if (owners.includes(asset)) return buffers[owners.indexOf(asset)];
      const free = owners.findIndex((owner) => !group.includes(owner));
      owners[free] = asset;
      return writeInnovations(residuals[asset], weights, corrected, buffers[free]);
    });
}

/** Works on Q itself: with uᵢ = √Qᵢᵢ·zᵢ, zᵀR⁻¹z = uᵀQ⁻¹u and log|R| = log|Q| − Σ log Qᵢᵢ. */
function groupLikelihood(
  residuals: readonly Float64Array[],
  target: Differentiated,
  { corrected, studentT }: DccForm,
): LogLikelihood<DccName> {
  const size = residuals.length;
  const [q, qByA, qByB] = [target.value.slice(), target.byA.slice(), target.byB.slice()];
  const [lower, inverse] = [new Float64Array(size * size), new Float64Array(size * size)];
  const [u, w, v, logVByA, logVByB] = Array.from({ length: 5 }, () => new Float64Array(size));

  return ({ a, b, nu }, gradient, scores) => {
    const logPeak = studentT ? tLogPeak(nu, size) : -size * LOG_SQRT_2PI;
    const logPeakByNu = studentT ? tLogPeakSlope(nu, size) : 0;
    const pull = 1 - a - b;
    let total = 0;
    for (let t = 0; t < residuals[0].length; t++) {
      if (!cholesky(q, size, lower)) return Number.NaN;
      invertFactored(lower, size, inverse);
      let rootDeterminant = 1;
      for (let i = 0; i < size; i++) {
        const root = Math.sqrt(q[i * size + i]);
        u[i] = root * residuals[i][t];
        rootDeterminant *= lower[i * size + i] / root;
      }
      multiplyVector(inverse, u, w);
      const distance = dot(u, 0, w, 0, size);
      const logKernel = studentT ? Math.log1p(distance / (nu - 2)) : 0;
      total += logPeak - Math.log(rootDeterminant) - (studentT ? (nu + size) * logKernel : distance) / 2;

      // The t discounts far points; for the normal the weight is 1.
      const weight = studentT ? (nu + size) / (nu - 2 + distance) : 1;
      const byNu = studentT ? logPeakByNu - logKernel / 2 + (weight * distance) / (2 * (nu - 2)) : 0;
      let byA = 0;
      let byB = 0;
      for (let i = 0; i < size; i++) {
        const diagonal = i * size + i;
        for (let j = 0, k = i * size; j < size; j++, k++) {
          const byQ = weight * w[i] * w[j] - inverse[k] + (k === diagonal ? (1 - weight * w[i] * u[i]) / q[k] : 0);
          byA += (byQ * qByA[k]) / 2;
          byB += (byQ * qByB[k]) / 2;
        }
        v[i] = corrected ? u[i] : residuals[i][t];
        logVByA[i] = corrected ? qByA[diagonal] / (2 * q[diagonal]) : 0;
        logVByB[i] = corrected ? qByB[diagonal] / (2 * q[diagonal]) : 0;
      }
      gradient.a += byA;
      gradient.b += byB;
      gradient.nu += byNu;
      if (scores) {
        scores.a[t] += byA;
        scores.b[t] += byB;
        scores.nu[t] += byNu;
      }

      for (let i = 0; i < size; i++) {
        for (let j = 0, k = i * size; j < size; j++, k++) {
          const shock = v[i] * v[j];
          const level = target.value[k];
          qByA[k] = shock - level + pull * target.byA[k] + a * shock * (logVByA[i] + logVByA[j]) + b * qByA[k];
          qByB[k] = q[k] - level + pull * target.byB[k] + a * shock * (logVByB[i] + logVByB[j]) + b * qByB[k];
          q[k] = pull * level + a * shock + b * q[k];
        }
      }
    }
    return total;
  };
}
