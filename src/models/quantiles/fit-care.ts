import { levelsOf, type Recursion, type RecursiveForm } from "./recursion.js";
import { type Cost, RecursionSearch } from "./search.js";

export interface CareFit {
  readonly recursion: Recursion;
  /** The expectile's level. */
  readonly tau: number;
}

const BISECTIONS = 10;
const MAX_TAU = 0.49;

/**
 * Taylor's autoregressive expectile, by asymmetric least squares. Tau is the largest at which no more than the given
 * share of the window are violations, or one of them where the window is too short for that.
 * @throws FitError
 */
export function fitCare(
  returns: Float64Array,
  form: RecursiveForm,
  probability: number,
  previous?: Recursion,
): CareFit {
  const search = new RecursionSearch(returns, form, probability);
  const allowed = Math.max(1, Math.round(returns.length * probability));
  let [low, high] = [probability / 500, Math.min(MAX_TAU, 3 * probability)];
  let latest = search.fromManyStarts(expectileCost(probability / 5), previous);
  let best: CareFit | undefined;
  for (let i = 0; i < BISECTIONS; i++) {
    const tau = Math.sqrt(low * high);
    latest = search.near(expectileCost(tau), latest);
    const levels = levelsOf(latest, returns);
    if (returns.filter((value, t) => -value > levels[t]).length > allowed) high = tau;
    else [low, best] = [tau, { recursion: latest, tau }];
  }
  return best ?? { recursion: latest, tau: high };
}

/** ES over VaR, for returns of mean zero. */
export function shortfallRatio(tau: number, probability: number): number {
  return 1 + tau / ((1 - 2 * tau) * probability);
}

function expectileCost(tau: number): Cost {
  return (returns, levels) => {
    let total = 0;
    for (let t = 0; t < returns.length; t++) {
      const room = returns[t] + levels[t];
      total += (room < 0 ? 1 - tau : tau) * room * room;
    }
    return total;
  };
}
