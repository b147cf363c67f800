import { type Aliases, symbolFor } from "../instruments/aliases.js";
import { parseTerm } from "../instruments/rates/curve-definition.js";
import { daysOf } from "../instruments/sensitivities/tenor-days.js";
import { compareText } from "../portfolio/holdings.js";
import type { CurveShock, VolatilityShock } from "../risk/factor-shocks.js";
import type { StressDefinition } from "../risk/stress.js";
import { curveFault } from "./curve-names.js";
import type { Path } from "./faults.js";
import type { StressConfig } from "./stress.js";

type Refuse = (path: Path, message: string) => void;

/** @param curveNames Those of the config. */
export function defineStress(
  name: string,
  { shocks = {}, volatility, curves, propagate }: StressConfig,
  curveNames: readonly string[],
  aliases: Aliases,
  refuse: Refuse,
): StressDefinition {
  return {
    name,
    shocks: Object.entries(shocks).sort(([a], [b]) => compareText(a, b)),
    propagate,
    ...(volatility && { volatility: defineVolatility(volatility, aliases, refuse) }),
    ...(curves && { curves: defineCurveShocks(curves, curveNames, refuse) }),
  };
}

function defineVolatility(
  given: NonNullable<StressConfig["volatility"]>,
  aliases: Aliases,
  refuse: Refuse,
): VolatilityShock[] {
  const shocks = [given].flat().map(({ underlying, relative = 0, points = 0 }) => ({
    ...(underlying !== undefined && { underlying: symbolFor(underlying, aliases) }),
    relative,
    points,
  }));
  for (const [i, { underlying }] of shocks.entries())
    if (shocks.findIndex((other) => other.underlying === underlying) < i)
      refuse(["volatility", i], `shocks ${underlying ?? "all volatilities"} a second time`);
  return shocks.sort((a, b) => compareText(a.underlying ?? "", b.underlying ?? ""));
}

function defineCurveShocks(
  given: NonNullable<StressConfig["curves"]>,
  curveNames: readonly string[],
  refuse: Refuse,
): CurveShock[] {
  const shocks = Object.entries(given).map(([curve, shock]) => {
    const path = ["curves", curve];
    const fault = curveFault(curve, curveNames);
    if (fault) refuse(path, fault);
    if (typeof shock === "number") return { curve, shifts: [{ days: 0, basisPoints: shock }] };
    for (const tenor of Object.keys(shock))
      if (!parseTerm(tenor)) refuse([...path, tenor], "expected a tenor such as 3M or 10Y");
    const shifts = Object.entries(shock).map(([tenor, basisPoints]) => ({ days: daysOf(tenor), basisPoints }));
    if (shifts.length === 0) refuse(path, "must name a tenor");
    if (shifts.some(({ days }, i) => shifts.findLastIndex((other) => other.days === days) > i))
      refuse(path, "names one tenor twice");
    return { curve, shifts: shifts.sort((a, b) => a.days - b.days) };
  });
  return shocks.sort((a, b) => compareText(a.curve, b.curve));
}
