import { DEFAULT_JOINT, type JointSpecification } from "../joint/fit-joint.js";
import { BASIC_MEANS, MEANS, type MeanName } from "../mean/forms.js";
import type { VolatilitySettings } from "../volatility/form.js";
import { BASIC_VOLATILITIES, VOLATILITIES, type VolatilityName } from "../volatility/forms.js";
import type { InnovationName } from "../volatility/innovations.js";
import type { GarchSpecification } from "../volatility/specification.js";
import type { SizeLimit } from "./equation.js";

/** A model of one symbol's returns, which may read those of others: mean × volatility × distribution. */
export interface EquationSpecification extends VolatilitySettings {
  readonly mean: MeanName;
  readonly volatility: VolatilityName;
  readonly distribution: InnovationName;
}

/** From the simplest. */
export const BEKK_FORMS = ["scalar-bekk", "diagonal-bekk", "bekk"] as const;
export type BekkForm = (typeof BEKK_FORMS)[number];

export interface DynamicsSpecification extends EquationSpecification {
  readonly correlation: JointSpecification["correlation"] | BekkForm;
}

export const DEFAULT_DYNAMICS: DynamicsSpecification = { ...DEFAULT_JOINT, p: 1, q: 1 };
export const MAX_ORDER = 5;

export function isBekk(correlation: DynamicsSpecification["correlation"]): correlation is BekkForm {
  return BEKK_FORMS.some((form) => form === correlation);
}

/** Whether an AR(1)-GJR(1,1) holds it, which has a faster fit and filter of its own. */
export function isBasicEquation<T extends EquationSpecification>(given: T): given is T & GarchSpecification {
  const { mean, volatility, p, q } = given;
  return mean in BASIC_MEANS && volatility in BASIC_VOLATILITIES && p === 1 && q === 1;
}

export function isBasic<T extends DynamicsSpecification>(given: T): given is T & JointSpecification {
  return isBasicEquation(given) && !isBekk(given.correlation);
}

/** Heavier choices come before those that take their place. */
const SIZE_LIMITS: readonly (SizeLimit & { key: keyof DynamicsSpecification; value: string })[] = [
  { key: "correlation", value: "bekk", symbols: 6, instead: "diagonal-bekk" },
  { key: "correlation", value: "diagonal-bekk", symbols: 10, instead: "scalar-bekk" },
  ...limitsOf("volatility", VOLATILITIES),
  ...limitsOf("mean", MEANS),
];

function limitsOf(
  key: keyof DynamicsSpecification,
  forms: Readonly<Record<string, { readonly crossSymbol?: SizeLimit }>>,
): typeof SIZE_LIMITS {
  return Object.entries(forms).flatMap(([value, { crossSymbol }]) =>
    crossSymbol ? [{ key, value, ...crossSymbol }] : [],
  );
}

/** The nearest choices that suit so many symbols, and why the given ones do not. */
export function withinLimits(
  given: DynamicsSpecification,
  symbols: number,
): { specification: DynamicsSpecification; objections: string[] } {
  let specification = given;
  const objections = new Map<string, string>();
  const causes = new Map<string, string>();
  for (const { key, value, symbols: most, instead } of SIZE_LIMITS) {
    if (specification[key] !== value || symbols <= most) continue;
    specification = { ...specification, [key]: instead };
    if (!causes.has(key)) causes.set(key, `${key}: ${value} takes at most ${most} symbols, not ${symbols}`);
    objections.set(key, `${causes.get(key)}; use ${key}: ${instead}`);
  }
  return { specification, objections: [...objections.values()] };
}
