import { formatPercent } from "../../wording.js";
import type { Levels, Pricer } from "../pricer.js";
import type { Column, Scenarios } from "../scenarios.js";

/** Outside these, a volatility is taken to be in the wrong unit. */
const LOWEST_VOLATILITY = 0.01;
export const HIGHEST_VOLATILITY = 5;

/** A scenario may take a volatility to zero or below, as when a proxy's beta multiplies a fall. */
export function aboveZero(volatility: number): number {
  return Math.max(volatility, 1e-6);
}

/** Where an option's volatility comes from. Among levels, the underlying is the first and its own factors follow. */
export interface Volatility extends Pick<Pricer, "needs" | "doubtOf"> {
  at(levels: Levels, timeMs: number): number;
  /** Its derivative in each level. */
  slopes(levels: Levels, timeMs: number): readonly number[];
  /** Its second derivative in each pair of levels, unless they are all zero. */
  curvatures?(levels: Levels, timeMs: number): readonly (readonly number[])[];
  inScenarios(scenarios: Scenarios, timeMs: number): Column | number;
  readonly isConstant?: boolean;
}

export function constantVolatility(volatility: number): Volatility {
  return { isConstant: true, at: () => volatility, slopes: () => [0], inScenarios: () => volatility };
}

/** @param scale The volatility for a level of 1. */
export function volatilityOfFactor(scale: number): Volatility {
  const slopes = [0, scale];
  return {
    at: (levels) => aboveZero(levels[1] * scale),
    slopes: () => slopes,
    inScenarios: ({ levels: [, quotes], shared }) =>
      shared.once(`times ${scale}`, [quotes], () => (quotes as Column).map((quote) => aboveZero(quote * scale))),
  };
}

/** Names the first of the symbols whose quote is no plausible volatility. */
export function unitDoubt(symbols: readonly string[], scale: number): Pricer["doubtOf"] {
  return (levels) => {
    const i = symbols.findIndex((_, k) => {
      const volatility = scale * levels[k + 1];
      return volatility < LOWEST_VOLATILITY || volatility > HIGHEST_VOLATILITY;
    });
    if (i < 0) return undefined;
    return `${symbols[i]} gives a volatility of ${formatPercent(scale * levels[i + 1])}, so its unit may be wrong`;
  };
}
