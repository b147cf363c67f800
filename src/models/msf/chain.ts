import { dot } from "../../math/matrix/products.js";
import type { Mixture } from "../../math/sampling/mcmc/mixture.js";
import type { Point } from "../../math/sampling/mcmc/proposal.js";
import type { Random } from "../../math/sampling/random.js";
import { LatentPath } from "./latent-path.js";
import { LATENT_COORDINATES, logPrior, type MsfParameters, parametersAt } from "./parameters.js";
import { type ShockForms, shockForms, type WhiteShocks } from "./shock-forms.js";

/** What a chain samples from. */
export interface Posterior {
  logPrior(parameters: MsfParameters): number;
  /** `forms` may be given where beta, gamma and h0 are those that it was made with. */
  pathGiven(parameters: MsfParameters, forms?: ShockForms): LatentPath;
}

export function posteriorOf(shocks: WhiteShocks): Posterior {
  return {
    logPrior,
    pathGiven: (parameters, forms = shockForms(shocks, parameters)) => new LatentPath(parameters, forms),
  };
}

export const STEPS = ["parameters", "phi and sigma", "path", "single bars"] as const;
type Acceptance = Record<(typeof STEPS)[number], number>;

/** How often all parameters are proposed afresh, rather than near where they are. */
const FRESH_SHARE = 0.7;

/**
 * Gibbs sampling with Metropolis-Hastings steps. Given the path, phi and sigma could hardly move, so the parameters'
 * steps hold the whitened path fixed instead, and the path itself moves with them.
 */
export class Chain {
  private law: LatentPath;
  path: Float64Array;

  constructor(
    private readonly posterior: Posterior,
    private readonly random: Random,
    public point: Point,
    path?: Float64Array,
  ) {
    this.law = posterior.pathGiven(parametersAt(point));
    this.path = path ?? this.law.colour(this.law.mode.map(() => random.normal()));
  }

  iterate(proposal: Mixture): Acceptance {
    const { random, point } = this;
    const isFresh = random.uniform() < FRESH_SHARE;
    const next = isFresh ? proposal.draw(random) : proposal.walk(point, point.length, random);
    return {
      parameters: this.moveParameters(next, isFresh ? proposal.logDensity(point) - proposal.logDensity(next) : 0),
      "phi and sigma": this.moveParameters(proposal.walk(this.point, LATENT_COORDINATES, random), 0, this.law.forms),
      path: this.movePath(),
      "single bars": this.law.sweep(this.path, random),
    };
  }

  private moveParameters(point: Point, logHastings: number, forms?: ShockForms): number {
    const law = this.posterior.pathGiven(parametersAt(point), forms);
    const path = law.colour(this.law.whiten(this.path));
    const height = (at: LatentPath, x: Float64Array): number =>
      this.posterior.logPrior(at.parameters) + at.logDensity(x) + at.logJacobian;
    if (!this.accepts(height(law, path) - height(this.law, this.path) + logHastings)) return 0;
    [this.point, this.law, this.path] = [point, law, path];
    return 1;
  }

  /** A Crank-Nicolson step of random length, which leaves the normal approximation invariant. */
  private movePath(): number {
    const { law, random } = this;
    const reach = random.uniform();
    const kept = Math.sqrt(1 - reach * reach);
    const from = law.whiten(this.path);
    const to = from.map((value) => kept * value + reach * random.normal());
    const path = law.colour(to);
    const excess = (x: Float64Array, w: Float64Array): number => law.logDensity(x) + dot(w, 0, w, 0, w.length) / 2;
    if (!this.accepts(excess(path, to) - excess(this.path, from))) return 0;
    this.path = path;
    return 1;
  }

  /** A ratio that overflowed is refused. */
  private accepts(logRatio: number): boolean {
    return Math.log(this.random.uniform()) < logRatio && Number.isFinite(logRatio);
  }
}
