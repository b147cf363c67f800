import type { Levels, Pricer } from "../pricer.js";
import type { Column, Scenarios } from "../scenarios.js";

/** Where an option's volatility comes from. Among levels, the underlying is the first and its own factors follow. */
export interface Volatility extends Pick<Pricer, "needs"> {
  readonly factors: readonly string[];
  at(levels: Levels, timeMs: number): number;
  /** Its derivative in each level. */
  slopes(levels: Levels, timeMs: number): readonly number[];
  /** Its second derivative in each pair of levels, unless they are all zero. */
  curvatures?(levels: Levels, timeMs: number): readonly (readonly number[])[];
  inScenarios(scenarios: Scenarios, timeMs: number): Column | number;
}

export function constantVolatility(volatility: number): Volatility {
  return { factors: [], at: () => volatility, slopes: () => [0], inScenarios: () => volatility };
}

/** @param scale The volatility for a level of 1. */
export function volatilityOfFactor(symbol: string, scale: number): Volatility {
  const slopes = [0, scale];
  return {
    factors: [symbol],
    at: (levels) => levels[1] * scale,
    slopes: () => slopes,
    inScenarios: ({ levels: [, quotes], shared }) =>
      shared.once(`times ${scale}`, [quotes], () => (quotes as Column).map((quote) => quote * scale)),
  };
}
