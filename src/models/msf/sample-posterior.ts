import { mean } from "../../math/moments.js";
import { nelderMead } from "../../math/optimise/nelder-mead.js";
import { type Mixing, mixingOf } from "../../math/sampling/mcmc/diagnostics.js";
import { Mixture } from "../../math/sampling/mcmc/mixture.js";
import { type Point, Proposal } from "../../math/sampling/mcmc/proposal.js";
import { Random } from "../../math/sampling/random.js";
import { Chain, type Posterior, posteriorOf, STEPS } from "./chain.js";
import { MSF_NAMES, type MsfParameters, parametersAt, pointOf } from "./parameters.js";
import type { WhiteShocks } from "./shock-forms.js";

export interface PosteriorSample {
  /** One chain after the other. */
  readonly draws: readonly MsfParameters[];
  readonly acceptance: Readonly<Record<string, number>>;
  /** In the order of `MSF_NAMES`, and of the unbounded coordinates. */
  readonly mixing: readonly Mixing[];
}

interface Iteration {
  readonly accepted: ReturnType<Chain["iterate"]>;
  readonly point: Point;
}

const CHAINS = 2;
/** One series' posterior often has several modes, between which the chains pass slowly. */
const MAX_RUNS = 4;
/** Of the draws. */
const BURN_IN_SHARE = 0.1;
const ADAPTING_SHARE = 0.25;
const ADAPTING_ROUNDS = 4;
/** Lasting volatility can be put down to H, to g, to both or to neither. Only many series can tell these apart. */
const STARTS: readonly MsfParameters[] = [
  { phi: 0.5, sigma: 0.3, beta: 0.02, gamma: 0.95, h0: 1 },
  { phi: 0.95, sigma: 0.15, beta: 0.02, gamma: 0.3, h0: 1 },
  { phi: 0.9, sigma: 0.1, beta: 0.03, gamma: 0.9, h0: 1 },
  { phi: 0, sigma: 0.1, beta: 0.08, gamma: 0.8, h0: 1 },
];
export const MANY_SERIES = 10;
/** In log density: the mode only centres the first proposal. */
const MODE_TOLERANCE = 0.1;

/** @param draws For each chain, after its burn-in. Chains that have not converged go on for as many again. */
export function samplePosterior(shocks: WhiteShocks, draws: number): PosteriorSample {
  const posterior = posteriorOf(shocks);
  const cost = (point: Point): number => marginalCost(posterior, point);
  const starts = (shocks.size > MANY_SERIES ? STARTS.slice(0, 1) : STARTS).map(pointOf);
  const modes = starts.map(
    (start) => nelderMead(cost, start, 1, MODE_TOLERANCE / Math.max(1, Math.abs(cost(start)))).x,
  );
  let proposal = new Mixture(modes.map((mode) => Proposal.atMode(cost, mode)));
  const random = new Random(1);
  for (let round = 0; round < ADAPTING_ROUNDS; round++)
    proposal = proposal.adaptedTo((point) => -cost(point), Math.ceil(ADAPTING_SHARE * draws), random);

  const runOf = (chain: Chain): Iteration[] =>
    Array.from({ length: draws }, () => ({ accepted: chain.iterate(proposal), point: chain.point }));
  const chains = Array.from({ length: CHAINS }, (_, k) => {
    const mode = modes[k % modes.length];
    const dispersed = proposal.walk(mode, mode.length, random);
    const chain = new Chain(posterior, random, Number.isFinite(cost(dispersed)) ? dispersed : mode);
    for (let i = 0; i < BURN_IN_SHARE * draws; i++) chain.iterate(proposal);
    return { chain, kept: runOf(chain) };
  });
  for (let runs = 1; ; runs++) {
    const sample = summarised(chains.map(({ kept }) => kept));
    if (runs === MAX_RUNS || flawsOf(sample).length === 0) return sample;
    for (const own of chains) own.kept = own.kept.concat(runOf(own.chain));
  }
}

function summarised(kept: readonly (readonly Iteration[])[]): PosteriorSample {
  const all = kept.flat();
  return {
    draws: all.map(({ point }) => parametersAt(point)),
    acceptance: Object.fromEntries(STEPS.map((step) => [step, mean(all.map(({ accepted }) => accepted[step]))])),
    mixing: MSF_NAMES.map((_, i) => mixingOf(kept.map((chain) => Float64Array.from(chain, ({ point }) => point[i])))),
  };
}

/** Minus the log posterior of the parameters, with the path integrated out by Laplace's method. */
function marginalCost(posterior: Posterior, point: Point): number {
  const law = posterior.pathGiven(parametersAt(point));
  const cost = -(posterior.logPrior(law.parameters) + law.logDensity(law.mode) + law.logJacobian);
  return Number.isFinite(cost) ? cost : Number.POSITIVE_INFINITY;
}

const MAX_R_HAT = 1.1;
const MIN_EFFECTIVE_SIZE = 40;
const MIN_ACCEPTANCE = 0.05;

export function describeSample({ draws, acceptance, mixing }: PosteriorSample): string[] {
  const rates = STEPS.map((step) => `${step} ${Math.round(100 * acceptance[step])}%`);
  const parameters = MSF_NAMES.map((name, i) => {
    const average = mean(draws.map((draw) => draw[name])).toPrecision(3);
    return `${name} ${average} (ESS ${Math.round(mixing[i].effectiveSize)}, R-hat ${mixing[i].rHat.toFixed(2)})`;
  });
  return [
    `MCMC acceptance over ${draws.length} draws: ${rates.join(", ")}`,
    `posterior means: ${parameters.join(", ")}`,
  ];
}

/** Empty for a sample that can be trusted. */
export function flawsOf({ acceptance, mixing }: PosteriorSample): string[] {
  const naming = (flaw: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${flaw} for ${names.join(", ")}`] : [];
  return [
    ...naming(
      `R-hat is above ${MAX_R_HAT}`,
      MSF_NAMES.filter((_, i) => !(mixing[i].rHat <= MAX_R_HAT)),
    ),
    ...naming(
      `the effective sample size is below ${MIN_EFFECTIVE_SIZE}`,
      MSF_NAMES.filter((_, i) => !(mixing[i].effectiveSize >= MIN_EFFECTIVE_SIZE)),
    ),
    ...naming(
      `acceptance is below ${100 * MIN_ACCEPTANCE}%`,
      STEPS.filter((step) => acceptance[step] < MIN_ACCEPTANCE),
    ),
  ];
}
