import { goldenSection } from "../optimise/golden-section.js";
import type { Tail } from "./empirical-tail.js";

/** L = constant + Σ (linearⱼ·xⱼ + squareⱼ·xⱼ² / 2), for x standard normal, or a joint t of unit covariance given `nu`. */
export interface QuadraticForm {
  readonly constant: number;
  readonly linear: Float64Array;
  readonly square: Float64Array;
  readonly nu?: number;
}

/** The contour leans this far from the vertical: enough to damp the oscillation, too little to undo a normal's decay. */
const LEAN = Math.PI / 8;
const STEP = 1 / 32;
const REACH = 4.5;
const NEGLIGIBLE_LOG = -40;

/** The upper tail, by inverting the moment generating function. */
export function quadraticTail(form: QuadraticForm, probability: number): Tail {
  const { constant, nu } = form;
  const scale = Math.sqrt(form.linear.reduce((total, b, j) => total + b * b + form.square[j] ** 2 / 2, 0));
  if (scale === 0) return { quantile: constant, mean: constant };
  // A t of unit covariance is a standard one times this.
  const shrink = nu === undefined ? 1 : Math.sqrt((nu - 2) / nu);
  const unit = {
    constant: 0,
    nu,
    linear: form.linear.map((b) => (b * shrink) / scale),
    square: form.square.map((c) => (c * shrink ** 2) / scale),
  };
  const quantile = solveSurvival(unit, probability);
  const excess = Math.max(0, invert(unit, quantile, 2));
  return { quantile: constant + scale * quantile, mean: constant + scale * (quantile + excess / probability) };
}

/** The Illinois method, within a bracket that is first widened until it holds the quantile. */
function solveSurvival(form: QuadraticForm, probability: number): number {
  const ceiling = upperBound(form);
  const gap = (x: number): number => (x >= ceiling ? 0 : invert(form, x, 1)) - probability;
  const centre = form.square.reduce((total, c) => total + c / 2, 0);
  let low = centre - 2;
  let high = Math.min(centre + 3, ceiling);
  let [lowGap, highGap] = [gap(low), gap(high)];
  while (lowGap < 0) {
    [high, highGap, low] = [low, lowGap, centre - 3 * (centre - low)];
    lowGap = gap(low);
  }
  while (highGap > 0) {
    [low, lowGap, high] = [high, highGap, Math.min(centre + 3 * (high - centre), ceiling)];
    highGap = gap(high);
  }
  for (let i = 0; i < 200 && Math.abs(highGap) > 1e-11 * probability && Math.abs(high - low) > 1e-14; i++) {
    const next = high - (highGap * (high - low)) / (highGap - lowGap);
    const nextGap = gap(next);
    if (nextGap * highGap < 0) [low, lowGap] = [high, highGap];
    else lowGap /= 2;
    [high, highGap] = [next, nextGap];
  }
  return high;
}

/** A book that is long gamma in every direction cannot lose more than this. */
function upperBound({ linear, square }: QuadraticForm): number {
  return square.reduce(
    (total, c, j) =>
      total + (c < 0 ? -(linear[j] ** 2) / (2 * c) : c > 0 || linear[j] !== 0 ? Number.POSITIVE_INFINITY : 0),
    0,
  );
}

/**
 * P(L > x) for power 1 and E[max(L − x, 0)] for power 2, as (1/2πi)·∫ M(s) / s^power ds. The contour leaves the real
 * axis at the saddle point, where the integrand neither oscillates nor cancels; the rule is double-exponential.
 */
function invert(form: QuadraticForm, x: number, power: 1 | 2): number {
  const logTerm = (re: number, im: number): [number, number] => logIntegrand(form, x, power, re, im);
  const saddle = Math.exp(goldenSection((logS) => logTerm(Math.exp(logS), 0)[0], -20, 35, 0.02));
  const [peak] = logTerm(saddle, 0);
  const alongRay = (angle: number): { value: number; bulk: number } => {
    let value = 0;
    let bulk = 0;
    for (let u = -REACH; u <= REACH; u += STEP) {
      const radius = saddle * Math.exp((Math.PI / 2) * Math.sinh(u));
      const [logSize, phase] = logTerm(saddle + radius * Math.cos(angle), radius * Math.sin(angle));
      const weight = Math.exp(logSize) * radius * Math.cosh(u);
      value += weight * Math.sin(phase + angle);
      bulk += weight;
      // Once the integrand has died away the contour may turn vertical, where it stays so.
      if (u > 0 && logSize - peak + Math.log(radius / saddle) < NEGLIGIBLE_LOG) break;
    }
    return { value: (value * STEP) / 2, bulk: Number.isNaN(bulk) ? Number.POSITIVE_INFINITY : bulk };
  };
  const [right, left] = [alongRay(Math.PI / 2 - LEAN), alongRay(Math.PI / 2 + LEAN)];
  const weightOfMixing = power === 2 && form.nu !== undefined ? form.nu / (form.nu - 2) : 1;
  return weightOfMixing * (right.bulk <= left.bulk ? right : left).value;
}

/**
 * The real and imaginary part of log(M(s) / s^power) for L − x. Under a t, L − x has the sign of its product with the
 * mixing variable, whose transform is known (Glasserman, Heidelberger and Shahabuddin).
 */
function logIntegrand(
  { linear, square, nu }: QuadraticForm,
  x: number,
  power: number,
  re: number,
  im: number,
): [number, number] {
  let logSize = (-power / 2) * Math.log(re * re + im * im);
  let phase = -power * Math.atan2(im, re);
  let exponentRe = -x * re;
  let exponentIm = -x * im;
  const [squaredRe, squaredIm] = [re * re - im * im, 2 * re * im];
  for (let j = 0; j < linear.length; j++) {
    const factorRe = 1 - square[j] * re;
    const factorIm = -square[j] * im;
    if (im === 0 && factorRe <= 0) return [Number.NaN, 0];
    const norm = factorRe * factorRe + factorIm * factorIm;
    logSize -= Math.log(norm) / 4;
    phase -= Math.atan2(factorIm, factorRe) / 2;
    exponentRe += ((squaredRe * factorRe + squaredIm * factorIm) * linear[j] ** 2) / (2 * norm);
    exponentIm += ((squaredIm * factorRe - squaredRe * factorIm) * linear[j] ** 2) / (2 * norm);
  }
  if (nu === undefined) return [logSize + exponentRe, phase + exponentIm];
  const [baseRe, baseIm] = [1 - (2 * exponentRe) / nu, (-2 * exponentIm) / nu];
  if (im === 0 && baseRe <= 0) return [Number.NaN, 0];
  const order = nu / 2 - (power - 1);
  return [logSize - order * Math.log(Math.hypot(baseRe, baseIm)), phase - order * Math.atan2(baseIm, baseRe)];
}
