import { european } from "./european.js";
import type { Claim, Formula } from "./formula.js";

export const BELOW_INTRINSIC = "the option's price is below its intrinsic value";
export const ABOVE_BOUND = "the option's price is above its upper bound";
export const NO_VEGA = "the option has no vega at its price";

/** The search's bounds on volatility × √years. The lower is a share of the underlying, as are the next two. */
const [LEAST_DEVIATION, MOST_DEVIATION] = [1e-5, 7];
const TOLERANCE = 1e-14;
/** With less vega × volatility than this, the last digit of a price would decide the volatility. */
const LEAST_VEGA = 1e-6;
const MAX_STEPS = 100;

/** What prices are measured against. */
export function sizeOf({ strike }: Claim, spot: number): number {
  return Math.max(Math.abs(spot), Math.abs(strike)) || 1;
}

/** The volatility at which the formula gives the price, or why there is none. */
export function impliedVolatility(
  formula: Formula,
  claim: Claim,
  years: number,
  spot: number,
  price: number,
): number | string {
  const size = sizeOf(claim, spot);
  const unit = (claim.isNormal ? Math.max(size, price) : 1) / Math.sqrt(years);
  const [lowest, highest] = [Math.log(LEAST_DEVIATION * unit), Math.log(MOST_DEVIATION * unit)];
  const solve = (by: Formula, start: number, stride: number): number =>
    rootOf((log) => (by.price(spot, Math.exp(log)) - price) / size, start, stride, lowest, highest);

  // The closed form costs next to nothing, and leaves a formula that is solved on a grid only a few steps.
  const rough = solve(european(claim, years), Math.log(0.1 * unit), 0.5);
  const log = Number.isFinite(rough) ? solve(formula, rough, 0.03) : solve(formula, Math.log(0.1 * unit), 0.5);
  if (!Number.isFinite(log)) return log < 0 ? BELOW_INTRINSIC : ABOVE_BOUND;
  const volatility = Math.exp(log);
  // From below, as an American option that should be exercised is worth the same at all lower volatilities.
  const vega = (price - formula.price(spot, 0.98 * volatility)) / 0.02;
  return vega < LEAST_VEGA * size ? NO_VEGA : volatility;
}

/** Of a rising function: strides that double until they bracket it, then the Illinois method. Infinite if out of bounds. */
function rootOf(f: (x: number) => number, start: number, stride: number, lowest: number, highest: number): number {
  let [a, atA] = [start, f(start)];
  let [b, atB] = [a, atA];
  for (let step = atA > 0 ? -stride : stride; atA * atB > 0 && Math.abs(atB) > TOLERANCE; step *= 2) {
    if (b === (step < 0 ? lowest : highest)) return step * Number.POSITIVE_INFINITY;
    [a, atA] = [b, atB];
    b = Math.min(Math.max(b + step, lowest), highest);
    atB = f(b);
  }
  for (let steps = 0; steps < MAX_STEPS && Math.abs(atB) > TOLERANCE; steps++) {
    const next = b - (atB * (b - a)) / (atB - atA);
    if (Math.abs(b - a) < 1e-10 || (Math.abs(next - b) < 1e-10 && Math.abs(atB) < 1e-10)) return next;
    const atNext = f(next);
    if (atNext * atB < 0) [a, atA] = [b, atB];
    else atA /= 2;
    [b, atB] = [next, atNext];
  }
  return b;
}
