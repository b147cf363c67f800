import { cholesky, solveLower, solveUpper } from "../matrix/cholesky.js";
import { dot, multiplyVector } from "../matrix/products.js";
import { SymmetricEigen } from "../matrix/symmetric-eigen.js";
import { clamp } from "../moments.js";

/** Returns the value at x and writes the gradient there. NaN marks a point outside the domain. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Minimum {
  readonly x: Float64Array;
  readonly value: number;
  readonly converged: boolean;
}

interface Point {
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

const MAX_ITERATIONS = 300;
const MAX_BACKTRACKS = 40;
/** On the decrease that a Newton step predicts, for an objective on the scale of a log-likelihood. */
const TOLERANCE = 1e-9;
/** When rounding stalls the line search, a predicted decrease this small still counts as converged. */
const STALL_TOLERANCE = 1e-4;

/** Projected BFGS for a few variables. The curvature starts from, and after a stall returns to, the true Hessian. */
export function minimiseInBox(
  objective: Objective,
  start: ArrayLike<number>,
  box: Box,
  stallTolerance: number = STALL_TOLERANCE,
): Minimum {
  const evaluate = (trial: Float64Array): Point => {
    const x = trial.map((value, i) => clamp(value, box.lower[i], box.upper[i]));
    const gradient = new Float64Array(x.length);
    return { x, value: objective(x, gradient), gradient };
  };
  let point = evaluate(Float64Array.from(start));
  const finish = (converged: boolean): Minimum => ({ x: point.x, value: point.value, converged });
  if (!Number.isFinite(point.value)) return finish(false);

  let curvature = convexHessian(objective, point, box);
  let curvatureIsExact = true;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const step = newtonStep(curvature, point, box);
    const decrease = -dot(step, 0, point.gradient, 0, step.length);
    const next = decrease > TOLERANCE ? backtrack(evaluate, point, step) : undefined;
    if (next) {
      updateCurvature(curvature, point, next);
      point = next;
    } else if (curvatureIsExact) {
      return finish(decrease < stallTolerance);
    } else {
      curvature = convexHessian(objective, point, box);
    }
    curvatureIsExact = !next;
  }
  return finish(false);
}

/** Variables that the gradient or the step would push out of the box stay at their bound. */
function newtonStep(curvature: Float64Array, { x, gradient }: Point, box: Box): Float64Array {
  const size = x.length;
  const leaves = (i: number, direction: number): boolean =>
    direction < 0 ? x[i] <= box.lower[i] : direction > 0 && x[i] >= box.upper[i];
  let free = [...x.keys()].filter((i) => !leaves(i, -gradient[i]));
  for (;;) {
    const factor = Float64Array.from(free.flatMap((i) => free.map((j) => curvature[i * size + j])));
    const solution = Float64Array.from(free, (i) => -gradient[i]);
    cholesky(factor, free.length, factor);
    solveLower(factor, free.length, solution);
    solveUpper(factor, free.length, solution);
    const staying = free.filter((i, k) => !leaves(i, solution[k]));
    if (staying.length === free.length) return x.map((_, i) => solution[free.indexOf(i)] ?? 0);
    free = staying;
  }
}

/** Halves the step until it meets Armijo's condition. */
function backtrack(evaluate: (x: Float64Array) => Point, from: Point, step: Float64Array): Point | undefined {
  for (let tries = 0, length = 1; tries < MAX_BACKTRACKS; tries++, length /= 2) {
    const trial = evaluate(from.x.map((value, i) => value + length * step[i]));
    const predicted = trial.x.reduce((total, value, i) => total + (value - from.x[i]) * from.gradient[i], 0);
    if (predicted < 0 && trial.value < from.value + 1e-4 * predicted) return trial;
  }
  return undefined;
}

/** BFGS with Powell's damping, which keeps the matrix positive definite. */
function updateCurvature(curvature: Float64Array, from: Point, to: Point): void {
  const size = from.x.length;
  const step = to.x.map((value, i) => value - from.x[i]);
  const expected = new Float64Array(size);
  multiplyVector(curvature, step, expected);
  const seen = to.gradient.map((value, i) => value - from.gradient[i]);
  const expectedBend = dot(step, 0, expected, 0, size);
  const seenBend = dot(step, 0, seen, 0, size);
  if (!(expectedBend > 0)) return;
  const trust = seenBend >= 0.2 * expectedBend ? 1 : (0.8 * expectedBend) / (expectedBend - seenBend);
  const change = seen.map((value, i) => trust * value + (1 - trust) * expected[i]);
  const bend = dot(step, 0, change, 0, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      curvature[i * size + j] += (change[i] * change[j]) / bend - (expected[i] * expected[j]) / expectedBend;
    }
  }
}

/** The Hessian by differences of the gradient, with every eigenvalue made positive so that each step descends. */
function convexHessian(objective: Objective, { x, gradient }: Point, box: Box): Float64Array {
  const size = x.length;
  const hessian = new Float64Array(size * size);
  const shifted = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const width = 1e-6 * Math.max(Math.abs(x[i]), 1e-3);
    const step = x[i] + width > box.upper[i] ? -width : width;
    objective(x.with(i, x[i] + step), shifted);
    for (let j = 0; j < size; j++) {
      const half = (shifted[j] - gradient[j]) / step / 2;
      hessian[i * size + j] += half;
      hessian[j * size + i] += half;
    }
  }
  // Equilibrated first, so that the floor on the eigenvalues does not depend on the units of the variables.
  const scales = x.map((_, i) => Math.sqrt(Math.max(Math.abs(hessian[i * size + i]), 1)));
  const outerScale = (k: number): number => scales[Math.floor(k / size)] * scales[k % size];
  const eigen = new SymmetricEigen(size);
  eigen.decompose(hessian.map((value, k) => value / outerScale(k)));
  return hessian.map((_, k) => {
    let entry = 0;
    for (const [m, value] of eigen.values.entries()) {
      const projection = eigen.vectors[m * size + Math.floor(k / size)] * eigen.vectors[m * size + (k % size)];
      entry += Math.max(Math.abs(value), 1e-6) * projection;
    }
    return entry * outerScale(k);
  });
}
