import { Random } from "../../math/sampling/random.js";
import { type Finding, judge, NO_ES, NO_VIOLATIONS, notTestable } from "../finding.js";
import type { TailOutcome } from "../observation.js";
import { fz0Of, type TailSums } from "../tail-sums.js";

/** The tail of Student's t with four degrees of freedom. A thinner one would reject correct models of fat tails. */
const PARETO_SHAPE = 0.25;
const MIN_DRAWS = 199;
const MAX_DRAWS = 9999;
const SEED = 1;

interface Draw {
  readonly violations: number;
  readonly lossOverEs: number;
}

/**
 * Histories in which every forecast was right: violations at the promised rate, each beyond its VaR by a Pareto
 * excess whose mean gives its ES. Empty if `effort`, the most violations to draw, allows too few.
 */
function simulate(outcomes: readonly TailOutcome[], a: number, effort: number): Draw[] {
  const shares = outcomes.flatMap((one) => (one.es && fz0Of(one, a) !== undefined ? [one.var / one.es] : []));
  const length = Math.min(MAX_DRAWS, Math.floor(effort / (shares.length * a + 1)));
  const random = new Random(SEED);
  const calmRun = (): number => Math.floor(Math.log1p(-random.uniform()) / Math.log1p(-a));
  return Array.from({ length: length < MIN_DRAWS ? 0 : length }, () => {
    const draw = { violations: 0, lossOverEs: 0 };
    for (let t = calmRun(); t < shares.length; t += 1 + calmRun()) {
      const excess = (((1 - random.uniform()) ** -PARETO_SHAPE - 1) * (1 - PARETO_SHAPE)) / PARETO_SHAPE;
      draw.violations++;
      draw.lossOverEs += shares[t] + (1 - shares[t]) * excess;
    }
    return draw;
  });
}

/** Both are 0 on average under a correct model, and negative if it understates the risk. */
export function acerbiSzekely(
  { withEs, lossOverEs, residuals }: TailSums,
  a: number,
  outcomes: readonly TailOutcome[] | undefined,
  effort: number,
): { z1: Finding; z2: Finding } {
  if (withEs === 0) return { z1: notTestable(NO_ES), z2: notTestable(NO_ES) };
  const draws = outcomes && effort > 0 ? simulate(outcomes, a, effort) : [];
  const actual = { violations: residuals.count, lossOverEs };
  const test = (statisticOf: (draw: Draw) => number, among: readonly Draw[], fault: string): Finding => {
    const statistic = statisticOf(actual);
    if (among.length === 0) {
      const when = !outcomes ? "for the rolling window only" : effort > 0 ? "only for shorter samples" : "on request";
      return { result: "not computed", verdict: `The p-value is simulated ${when}`, statistic };
    }
    const asLow = among.filter((draw) => statisticOf(draw) <= statistic).length;
    return judge({ statistic, pValue: (asLow + 1) / (among.length + 1) }, fault);
  };
  const violated = draws.filter(({ violations }) => violations > 0);
  return {
    z1:
      actual.violations === 0
        ? notTestable(NO_VIOLATIONS)
        : test((draw) => 1 - draw.lossOverEs / draw.violations, violated, "losses beyond the VaR exceed the ES"),
    z2: test((draw) => 1 - draw.lossOverEs / (withEs * a), draws, "tail losses are too large or too frequent"),
  };
}
