import { normal } from "../../math/distributions/normal.js";
import { skewedT } from "../../math/distributions/skewed-t.js";
import { mean, meanSquare } from "../../math/moments.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";

/** What a backtest needs of a book's forecast beyond its VaR and ES, as plain data that outlives the forecast. */
export interface ProfitLaw {
  readonly volatility: number;
  /** VaR and ES at each level, of the same positions with their signs reversed. */
  readonly shortTails: readonly Tail[];
  /** Equally likely profits. */
  readonly scenarios?: Float64Array;
  /** A normal law, or Student's t given `nu`, skewed by any `lambda`. With neither this nor scenarios, there is no CDF. */
  readonly closedForm?: { readonly mean: number; readonly nu: number | undefined; readonly lambda?: number };
}

/** @param spare An array that the law may overwrite and keep. */
export function lawOfScenarios(
  losses: Float64Array,
  tailProbabilities: readonly number[],
  spare?: Float64Array,
): ProfitLaw {
  const scenarios = spare?.length === losses.length ? spare : new Float64Array(losses.length);
  for (let s = 0; s < losses.length; s++) scenarios[s] = -losses[s];
  const shortTails = upperTails(scenarios, tailProbabilities);
  return { volatility: Math.sqrt(meanSquare(losses, mean(losses))), shortTails, scenarios };
}

export function cdfAt({ scenarios, closedForm, volatility }: ProfitLaw, pnl: number): number | undefined {
  if (!(volatility > 0)) return undefined;
  if (closedForm) {
    const law = closedForm.nu === undefined ? normal : skewedT(closedForm.nu, closedForm.lambda ?? 0);
    return law.cdf((pnl - closedForm.mean) / volatility);
  }
  if (!scenarios) return undefined;
  // The outcome's mid-rank among the scenarios and itself, which is never 0 or 1.
  let halves = 1;
  for (let s = 0; s < scenarios.length; s++) halves += Number(scenarios[s] < pnl) + Number(scenarios[s] <= pnl);
  return halves / (2 * (scenarios.length + 1));
}
