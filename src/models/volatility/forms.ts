import type { Dynamics } from "../dynamics/equation.js";
import type { BasicVolatilityForm, VarianceRecursion, VolatilityForm } from "./form.js";
import { egarch } from "./forms/egarch.js";
import { ewma } from "./forms/ewma.js";
import { garch } from "./forms/garch.js";
import { gjr } from "./forms/gjr.js";
import { spillover } from "./forms/spillover.js";
import { QUADRATIC } from "./quadratic.js";

export const BASIC_VOLATILITIES = { gjr, garch, ewma } satisfies Record<string, BasicVolatilityForm>;

export const VOLATILITIES = { ...BASIC_VOLATILITIES, egarch, spillover } satisfies Record<string, VolatilityForm>;

export type BasicVolatilityName = keyof typeof BASIC_VOLATILITIES;
export type VolatilityName = keyof typeof VOLATILITIES;

const OWN_RECURSIONS = Object.values(VOLATILITIES)
  .map(({ recursion }) => recursion)
  .filter(({ holds }) => holds);

/** Told from the equation and not from the config, as a fit that is refused falls back on another form. */
export function recursionOf({ terms }: Dynamics): VarianceRecursion {
  for (let k = 0; terms && k < OWN_RECURSIONS.length; k++)
    if (OWN_RECURSIONS[k].holds?.(terms)) return OWN_RECURSIONS[k];
  return QUADRATIC;
}
