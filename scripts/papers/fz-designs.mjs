// Francq and Zakoïan's simulated pairs of assets, with the true VaR of their minimum-variance portfolio.

import { normal, studentT } from "../../dist/src/index.js";
import { Random } from "../../dist/src/math/sampling/random.js";
import { upperTails } from "../../dist/src/math/tails/empirical-tail.js";

export const TAILS = [0.01, 0.05];
const BURN_IN = 500;
const TRUTH_DRAWS = 500_000;
const TRUTH_ANGLES = 180;

/** A law draws pairs of mean 0 and covariance I, and gives the VaR of their projection on a direction. */
const NORMAL = {
  draw: (random) => [random.normal(), random.normal()],
  varAlong: () => TAILS.map((tail) => -normal.quantile(tail)),
};

const T7_VAR = TAILS.map((tail) => -studentT(7).quantile(tail));
const T7 = {
  draw(random) {
    const scale = Math.sqrt(5) / Math.hypot(...Array.from({ length: 7 }, () => random.normal()));
    return NORMAL.draw(random).map((value) => scale * value);
  },
  varAlong: () => T7_VAR,
};

/** The sides of Zhu and Zinde-Walsh's law, by their exponent p: Gamma(1 / p)^(1 / p) / Γ(1 + 1 / p), and its moments. */
const SIDES = {
  1: { draw: (random) => -Math.log(1 - random.uniform()), mean: 1, meanSquare: 2 },
  2: {
    draw: (random) => Math.abs(random.normal()) * Math.sqrt(2 / Math.PI),
    mean: 2 / Math.PI,
    meanSquare: 2 / Math.PI,
  },
};

/** Independent entries, each below its mode with chance `share`. VaR is simulated on a grid of directions. */
function asymmetricPower(share, left, right) {
  const mean = (1 - share) ** 2 * right.mean - share ** 2 * left.mean;
  const spread = Math.sqrt((1 - share) ** 3 * right.meanSquare + share ** 3 * left.meanSquare - mean ** 2);
  const entry = (random) =>
    ((random.uniform() < share ? -share * left.draw(random) : (1 - share) * right.draw(random)) - mean) / spread;
  const random = new Random(0);
  const [first, second] = [0, 1].map(() => new Float64Array(TRUTH_DRAWS).map(() => entry(random)));
  const grid = new Map();
  const varAt = (step) => {
    if (!grid.has(step)) {
      const angle = (2 * Math.PI * step) / TRUTH_ANGLES;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const losses = first.map((value, k) => -cos * value - sin * second[k]);
      grid.set(step, upperTails(losses, TAILS));
    }
    return grid.get(step);
  };
  return {
    draw: (source) => [entry(source), entry(source)],
    varAlong([x, y]) {
      const place = (Math.atan2(y, x) * TRUTH_ANGLES) / (2 * Math.PI);
      const step = Math.floor(place);
      const [below, above] = [varAt(step), varAt(step + 1)];
      return below.map(({ quantile }, level) => quantile + (place - step) * (above[level].quantile - quantile));
    },
  };
}

const UNLIKE = { omega: [1e-6, 4e-6], own: [0.01, 0.07], spillover: 0.01, beta: [0, 0.92] };
const ALIKE = { omega: [1e-5, 1e-5], own: [0.07, 0.07], spillover: 0, beta: [0.92, 0.92] };
const MOVING = { target: 0.7, a: 0.04, b: 0.95 };
const UNCORRELATED = { target: 0, a: 0, b: 0 };

/**
 * A to H, and then A* to H*. The paper leaves out the asymmetric laws' parameters.
 * @param isMirrored Whether their long tail is that of the gains, and not of the losses.
 */
export function designs(isMirrored = false) {
  const lettered = (laws, mark) =>
    [UNLIKE, ALIKE]
      .flatMap((margins) =>
        [MOVING, UNCORRELATED].flatMap((joint) => laws.map((law) => ({ ...margins, ...joint, law }))),
      )
      .map((design, i) => ({ ...design, name: "ABCDEFGH"[i] + mark }));
  const lawOf = (share, left, right) =>
    isMirrored ? asymmetricPower(1 - share, right, left) : asymmetricPower(share, left, right);
  const skewed = [lawOf(0.75, SIDES[2], SIDES[2]), lawOf(0.5, SIDES[1], SIDES[2])];
  return [...lettered([NORMAL, T7], ""), ...lettered(skewed, "*")];
}

/** Multiplies by the symmetric root of a covariance matrix, which is (H + √det·I) / √(trace + 2·√det). */
function throughRoot([first, second], covariance, [x, y]) {
  const shift = Math.sqrt(first * second - covariance ** 2);
  const scale = Math.sqrt(first + second + 2 * shift);
  return [((first + shift) * x + covariance * y) / scale, (covariance * x + (second + shift) * y) / scale];
}

/** For each bar: the minimum-variance `weights` and their `trueVar`, both known before it, and its `returns`. */
export function simulate({ omega, own, spillover, beta, target, a, b, law }, bars, seed) {
  const random = new Random(seed);
  let [variances, diagonal, cross] = [omega, [1, 1], target];
  return Array.from({ length: BURN_IN + bars }, () => {
    const covariance = cross * Math.sqrt((variances[0] * variances[1]) / (diagonal[0] * diagonal[1]));
    const weight = (variances[1] - covariance) / (variances[0] + variances[1] - 2 * covariance);
    const weights = [weight, 1 - weight];
    const direction = throughRoot(variances, covariance, weights);
    const trueVar = law.varAlong(direction).map((quantile) => quantile * Math.hypot(...direction));
    const returns = throughRoot(variances, covariance, law.draw(random));
    const v = returns.map((value, i) => value * Math.sqrt(diagonal[i] / variances[i]));
    cross = (1 - a - b) * target + a * v[0] * v[1] + b * cross;
    diagonal = diagonal.map((q, i) => 1 - a - b + a * v[i] ** 2 + b * q);
    variances = variances.map(
      (h, i) => omega[i] + own[i] * returns[i] ** 2 + spillover * returns[1 - i] ** 2 + beta[i] * h,
    );
    return { weights, trueVar, returns };
  }).slice(BURN_IN);
}
