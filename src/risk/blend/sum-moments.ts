// What a series of one-bar profits tells of the law of their sum over h bars.
import { clamp } from "../../math/moments.js";

export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** The mean absolute value over the standard deviation, of the normal and of a t(4). */
const [NORMAL_SIZE, FAT_SIZE] = [Math.sqrt(2 / Math.PI), Math.SQRT1_2];
/** An estimate within this many standard errors of zero is taken for chance. */
const CHANCE_ERRORS = 2;
const LOCAL_RATE = 0.06;
const LEVEL_SHARE = 0.1;
/** In local volatilities, so that one jump cannot set a third moment. */
const MAX_SIZE = 5;

/** The variance before each bar, by which it is weighed so that a few wild days do not decide. */
export function localVariances(profits: Float64Array, level: number): Float64Array {
  const variances = new Float64Array(profits.length);
  let recent = level;
  for (let t = 0; t < profits.length; t++) {
    variances[t] = recent + LEVEL_SHARE * (level - recent);
    recent += LOCAL_RATE * (profits[t] * profits[t] - recent);
  }
  return variances;
}

/**
 * The variance of the sum over h times that of one bar: 1 + 2·(1 − 1/h)·ρ. Closes at different hours, stale prices and
 * the bounce between bid and ask all show in the first autocorrelation ρ.
 */
export function varianceRatio(profits: Float64Array, variances: Float64Array, bars: number): Estimate {
  let [products, squares, spread] = [0, 0, 0];
  for (let t = 1; t < profits.length; t++) {
    const product = (profits[t - 1] * profits[t]) / variances[t - 1];
    products += product;
    spread += product * product;
    squares += (profits[t - 1] * profits[t - 1] + profits[t] * profits[t]) / (2 * variances[t - 1]);
  }
  const measured = { value: products / squares, error: Math.sqrt(spread) / squares };
  const reach = 2 * (1 - 1 / bars);
  return { value: 1 + reach * clamp(beyondChance(measured), -0.5, 0.5), error: reach * measured.error };
}

/**
 * (E z³ + 3·(h − 1) / 2·E z·v) / √h, where v is the variance of the bars after z. The second term is the larger for
 * shares, whose volatility rises as they fall.
 */
export function skewnessOver(profits: Float64Array, variances: Float64Array, bars: number): number {
  // The later bar of a pair within the horizon comes (h + 1) / 3 bars after the earlier, on average.
  const rate = 3 / (bars + 1);
  let [total, spread, squares, later] = [0, 0, 0, variances[variances.length - 1]];
  for (let t = profits.length - 1; t >= 0; t--) {
    const z = clamp(profits[t] / Math.sqrt(variances[t]), -MAX_SIZE, MAX_SIZE);
    const term = z * (z * z + 1.5 * (bars - 1) * (Math.min(later / variances[t], MAX_SIZE ** 2) - 1));
    total += term;
    spread += term * term;
    squares += z * z;
    later += rate * (z * z * variances[t] - later);
  }
  const scale = profits.length * (squares / profits.length) ** 1.5 * Math.sqrt(bars);
  return beyondChance({ value: total / scale, error: Math.sqrt(spread) / scale });
}

/** From 0 for normal profits to 1 for those as fat-tailed as a t(4), by Geary's ratio over the bars that moved. */
export function fatnessOf(profits: Float64Array, level: number): number {
  const least = 1e-3 * Math.sqrt(level);
  let [total, moved] = [0, 0];
  for (let t = 0; t < profits.length; t++) {
    total += Math.abs(profits[t]);
    if (Math.abs(profits[t]) > least) moved++;
  }
  const size = total / Math.sqrt(moved * profits.length * level);
  return clamp((NORMAL_SIZE - size) / (NORMAL_SIZE - FAT_SIZE), 0, 1);
}

/** The mean absolute value of a law with that fatness and a variance of 1. */
export function meanSizeAt(fatness: number): number {
  return NORMAL_SIZE + fatness * (FAT_SIZE - NORMAL_SIZE);
}

/** Zero for an estimate that may be chance, and all of one that is far beyond it. */
function beyondChance({ value, error }: Estimate): number {
  const chance = CHANCE_ERRORS * error;
  return Math.abs(value) > chance ? value * (1 - (chance / value) ** 4) : 0;
}
