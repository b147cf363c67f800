import { normal } from "../../math/distributions/normal.js";
import { goldenSection } from "../../math/optimise/golden-section.js";
import { chiSquareTest, type Finding, judge, notTestable } from "../finding.js";

/** Of z, the normal quantile of the forecast CDF at the outcome. Under a correct model it is independent N(0, 1). */
export interface NormalScores {
  count: number;
  sum: number;
  squares: number;
  lagProducts: number;
  first: number;
  last: number;
  /** The normal quantile of the tail probability. */
  readonly cutoff: number;
  /** Of z − cutoff, where that is negative. */
  readonly tail: { count: number; sum: number; squares: number };
}

const MIN_OUTCOMES = 20;
const MIN_IN_TAIL = 2;
/** A CDF can round to 0 or 1, whose normal quantiles are infinite. */
const LEAST_PROBABILITY = 1e-15;
const TOLERANCE = 1e-7;

export function emptyScores(tailProbability: number): NormalScores {
  const tail = { count: 0, sum: 0, squares: 0 };
  return {
    count: 0,
    sum: 0,
    squares: 0,
    lagProducts: 0,
    first: 0,
    last: 0,
    cutoff: normal.quantile(tailProbability),
    tail,
  };
}

export function addToScores(scores: NormalScores, pit: number): void {
  const z = normal.quantile(Math.min(Math.max(pit, LEAST_PROBABILITY), 1 - LEAST_PROBABILITY));
  if (scores.count++ === 0) scores.first = z;
  scores.sum += z;
  scores.squares += z * z;
  scores.lagProducts += z * scores.last;
  scores.last = z;
  if (z >= scores.cutoff) return;
  scores.tail.count++;
  scores.tail.sum += z - scores.cutoff;
  scores.tail.squares += (z - scores.cutoff) ** 2;
}

/** Against a Gaussian AR(1) by its exact likelihood, with the mean and variance solved for at each ρ. */
export function berkowitz({ count, sum, squares, lagProducts, first, last }: NormalScores): Finding {
  if (count < MIN_OUTCOMES) return notTestable(`it needs ${MIN_OUTCOMES} outcomes`);
  if (squares - sum ** 2 / count <= 1e-12 * squares) return notTestable("every outcome has the same CDF value");
  const deviance = (rho: number): number => {
    const start = 1 - rho * rho;
    const level = start * first + (1 - rho) * (sum - first - rho * (sum - last));
    const weight = start + (count - 1) * (1 - rho) ** 2;
    const total = squares - 2 * rho * lagProducts + rho * rho * (squares - first ** 2 - last ** 2);
    return count * (Math.log((total - level ** 2 / weight) / count) + 1) - Math.log(start);
  };
  const least = deviance(goldenSection(deviance, -0.9999, 0.9999, TOLERANCE));
  return judge(chiSquareTest(squares - least, 3), "the forecast distribution is wrong");
}

/** Against any normal, with z censored at the cutoff. For each standardised cutoff the best 1/σ has a closed form. */
export function berkowitzTail({ count, cutoff, tail }: NormalScores): Finding {
  if (tail.count < MIN_IN_TAIL) return notTestable(`it needs ${MIN_IN_TAIL} outcomes in the tail`);
  const deviance = (edge: number, precision: number): number =>
    precision ** 2 * tail.squares +
    2 * precision * edge * tail.sum +
    tail.count * (edge ** 2 - 2 * Math.log(precision)) -
    2 * (count - tail.count) * Math.log(normal.cdf(-edge));
  const profile = (edge: number): number =>
    deviance(
      edge,
      (Math.sqrt((edge * tail.sum) ** 2 + 4 * tail.count * tail.squares) - edge * tail.sum) / (2 * tail.squares),
    );
  const least = profile(goldenSection(profile, -8, 8, TOLERANCE));
  return judge(chiSquareTest(deviance(cutoff, 1) - least, 2), "the tail of the forecast distribution is wrong");
}
