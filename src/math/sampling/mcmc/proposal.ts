import { cholesky, invertFactored, solveLower } from "../../matrix/cholesky.js";
import { crossProducts, dot } from "../../matrix/products.js";
import { clamp, sum } from "../../moments.js";
import type { Random } from "../random.js";

export type Point = readonly number[];

/** The tails must be heavier than the target's, or a chain sticks in them. */
const DEGREES_OF_FREEDOM = 4;
const DIFFERENCE_STEP = 0.05;
/** Added to the curvature, so that a flat direction is not proposed without bound. */
const RIDGE = 0.25;
/** In a blend, the old shape counts as this many points. */
const OLD_SHAPE_POINTS = 10;

/** A guess at a target's centre and covariance, for Metropolis-Hastings steps. */
export class Proposal {
  private readonly lower: Float64Array;

  constructor(
    private readonly centre: Point,
    private readonly covariance: Float64Array,
  ) {
    this.lower = new Float64Array(covariance.length);
    cholesky(covariance, centre.length, this.lower);
  }

  /** From the curvature of `cost`, a negative log density, at its minimum. */
  static atMode(cost: (point: Point) => number, mode: Point): Proposal {
    const size = mode.length;
    const least = cost(mode);
    const bend = (...axes: number[]): number => {
      const at = (step: number): number => cost(mode.map((value, i) => (axes.includes(i) ? value + step : value)));
      return (at(DIFFERENCE_STEP) + at(-DIFFERENCE_STEP) - 2 * least) / DIFFERENCE_STEP ** 2;
    };
    const own = mode.map((_, i) => bend(i));
    const factor = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) factor[i * size + j] = (bend(i, j) - own[i] - own[j]) / 2;
      factor[i * size + i] = own[i] + RIDGE;
    }
    if (!cholesky(factor, size, factor)) {
      factor.fill(0);
      for (let i = 0; i < size; i++) factor[i * size + i] = Math.sqrt(clamp(own[i] || 1, 1, 1e6));
    }
    return new Proposal(mode, invertFactored(factor, size, new Float64Array(size * size)));
  }

  /** Moved towards the mean and covariance of points, of which each counts by its weight. */
  learnFrom(points: readonly Point[], weights: readonly number[]): Proposal {
    const blend = (old: number, total: number): number =>
      (OLD_SHAPE_POINTS * old + total) / (OLD_SHAPE_POINTS + sum(weights));
    const centre = this.centre.map((old, i) => blend(old, sum(points.map((point, k) => weights[k] * point[i]))));
    const products = crossProducts(
      centre.map((middle, i) => points.map((point, k) => Math.sqrt(weights[k]) * (point[i] - middle))),
    );
    return new Proposal(
      centre,
      products.map((total, k) => blend(this.covariance[k], total)),
    );
  }

  /** A symmetric step in the first `count` coordinates, at the scale that is best for a normal target. */
  walk(from: Point, count: number, random: Random): Point {
    const step = this.noise(random);
    return from.map((value, i) => (i < count ? value + (2.38 / Math.sqrt(count)) * step[i] : value));
  }

  /** From a Student t about the centre. */
  draw(random: Random): Point {
    let chiSquare = 0;
    for (let k = 0; k < DEGREES_OF_FREEDOM; k++) chiSquare += random.normal() ** 2;
    const stretch = Math.sqrt(DEGREES_OF_FREEDOM / chiSquare);
    return this.noise(random).map((value, i) => this.centre[i] + stretch * value);
  }

  /** Of `draw`, up to a constant that depends only on the dimension. */
  logDensity(point: Point): number {
    const size = point.length;
    const z = Float64Array.from(point, (value, i) => value - this.centre[i]);
    solveLower(this.lower, size, z);
    const logSpread = sum(point.map((_, i) => Math.log(this.lower[i * size + i])));
    return -logSpread + (-(DEGREES_OF_FREEDOM + size) / 2) * Math.log1p(dot(z, 0, z, 0, size) / DEGREES_OF_FREEDOM);
  }

  private noise(random: Random): number[] {
    const z = Float64Array.from(this.centre, () => random.normal());
    return this.centre.map((_, i) => dot(this.lower, i * z.length, z, 0, z.length));
  }
}
