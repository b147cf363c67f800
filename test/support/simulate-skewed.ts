// Skewed laws written out from their definitions. They share no code with src/, so that they can be its judge.
import gammaln from "@stdlib/math-base-special-gammaln";
import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import tCdf from "@stdlib/stats-base-dists-t-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { draws, garchPath, sampleOf, simulateDcc } from "./simulate.js";

const unit = (nu) => Math.sqrt((nu - 2) / nu);

/** From a unit t to Hansen's law, by stretching its half. */
function stretched({ nu, lambda }, x) {
  const peak = Math.exp(gammaln((nu + 1) / 2) - gammaln(nu / 2)) / Math.sqrt(Math.PI * (nu - 2));
  const a = (4 * lambda * peak * (nu - 2)) / (nu - 1);
  return ((1 + Math.sign(x) * lambda) * x - a) / Math.sqrt(1 + 3 * lambda ** 2 - a ** 2);
}

export function hansenQuantile({ nu, lambda }, p) {
  const left = (1 - lambda) / 2;
  const rank = p < left ? p / (1 - lambda) : 0.5 + (p - left) / (1 + lambda);
  return stretched({ nu, lambda }, unit(nu) * tQuantile(rank, nu));
}

/** Each margin's residuals under a copula whose scores follow the cDCC `joint`: a t given `joint.nu`, or the normal. */
export function copulaResiduals(margins, joint, length, seed) {
  const rank = (x) => (joint.nu ? tCdf(x / unit(joint.nu), joint.nu) : normalCdf(x, 0, 1));
  return simulateDcc(joint, length, seed).residuals.map((scores, i) =>
    scores.map((score) => hansenQuantile(margins[i], rank(score))),
  );
}

export function simulateCopula(margins, joint, length, seed) {
  return sampleOf(copulaResiduals(margins, joint, length, seed).map((z, i) => garchPath(margins[i], z).returns));
}

/** Columns of Bauwens and Laurent's skewed t, for a whole number `nu`. */
export function jointSkewedT({ nu, lambdas }, length, seed) {
  const { shocks, uniform } = draws(seed);
  const rows = Array.from({ length }, () =>
    shocks(lambdas.length, nu).map((x, i) =>
      stretched({ nu, lambda: lambdas[i] }, (uniform() < (1 + lambdas[i]) / 2 ? 1 : -1) * Math.abs(x)),
    ),
  );
  return lambdas.map((_, i) => Float64Array.from(rows, (row) => row[i]));
}
