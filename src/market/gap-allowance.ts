/**
 * After a gap in its prices, a filter still holds the volatility from before. This follows one symbol's variance as if
 * that were forgotten, so that its scale can be widened until the filter has caught up.
 */
export interface GapAllowance {
  /** The mean square of the returns since the gap, and of a prior that counts as a few of them. */
  variance: number;
  bars: number;
  /** What a filter makes of all returns, those before the gap included. */
  filtered: number;
}

/** A shorter gap leaves most of what a filter knows in force. */
export const MIN_GAP_BARS = 20;
/** RiskMetrics' decay stands in for whichever filter a model has. After this many bars it has forgotten 98%. */
const DECAY = 0.94;
const ALLOWANCE_BARS = 60;
const PRIOR_BARS = 3;

/**
 * The prior is the largest of the variance before the gap, its long-run mean, and what the move over the gap implies.
 * @param returns Those before the gap, oldest first.
 * @param gapReturn The move over the gap, on the footing of one bar.
 */
export function allowanceAfter(returns: readonly number[], gapReturn: number): GapAllowance | undefined {
  const longRun = returns.reduce((sum, value) => sum + value ** 2, 0) / returns.length;
  if (!(longRun > 0)) return undefined;
  const filtered = returns.reduce(filter, longRun);
  return { variance: Math.max(filtered, longRun, gapReturn ** 2), bars: 0, filtered };
}

/** Returns whether the allowance still lasts. */
export function observe(allowance: GapAllowance, value: number): boolean {
  allowance.variance += (value ** 2 - allowance.variance) / (PRIOR_BARS + ++allowance.bars);
  allowance.filtered = filter(allowance.filtered, value);
  return allowance.bars < ALLOWANCE_BARS;
}

/** It never narrows, and fades out so that VaR makes no step at its end. */
export function wideningOf({ variance, filtered, bars }: GapAllowance): number {
  return Math.sqrt(1 + Math.max(0, variance / filtered - 1) * (1 - (bars / ALLOWANCE_BARS) ** 2));
}

function filter(variance: number, value: number): number {
  return DECAY * variance + (1 - DECAY) * value ** 2;
}
