import { sum } from "../../moments.js";
import type { Random } from "../random.js";
import type { Point, Proposal } from "./proposal.js";

/** Spread evenly, so that a mode whose mass was underrated is still visited. */
const EVEN_SHARE = 0.15;

/** Proposals for a target that may have several modes, or one that is far from normal. */
export class Mixture {
  constructor(
    private readonly parts: readonly Proposal[],
    private readonly shares: readonly number[] = parts.map(() => 1 / parts.length),
  ) {}

  /** One round of population Monte Carlo: its own draws, weighted towards the target, refit each part. */
  adaptedTo(logTarget: (point: Point) => number, count: number, random: Random): Mixture {
    const points = Array.from({ length: count }, () => this.draw(random));
    const logRatios = points.map((point) => logTarget(point) - this.logDensity(point));
    // The largest weights are cut down to the same size, or one lucky draw would take over.
    const ceiling = logRatios.toSorted((a, b) => b - a)[Math.floor(Math.sqrt(count) / 2)];
    if (!Number.isFinite(ceiling)) return this;
    const weights = logRatios.map((ratio) => Math.exp(Math.min(0, ratio - ceiling)));
    const densities = points.map((point) => this.densities(point));
    const claims = this.parts.map((_, k) => weights.map((weight, i) => (weight * densities[i][k]) / sum(densities[i])));
    return new Mixture(
      this.parts.map((part, k) => part.learnFrom(points, claims[k])),
      claims.map((claim) => EVEN_SHARE / claims.length + ((1 - EVEN_SHARE) * sum(claim)) / sum(weights)),
    );
  }

  draw(random: Random): Point {
    return this.pick(random).draw(random);
  }

  /** Symmetric, as the part is picked without regard to the point. */
  walk(from: Point, count: number, random: Random): Point {
    return this.pick(random).walk(from, count, random);
  }

  /** Of `draw`, up to a constant. */
  logDensity(point: Point): number {
    return Math.log(sum(this.densities(point)));
  }

  private densities(point: Point): number[] {
    return this.parts.map((part, k) => this.shares[k] * Math.exp(part.logDensity(point)));
  }

  private pick(random: Random): Proposal {
    let rest = random.uniform();
    let k = 0;
    while (k < this.parts.length - 1 && rest >= this.shares[k]) rest -= this.shares[k++];
    return this.parts[k];
  }
}
