import { DEFAULT_JOINT, type JointSpecification } from "../joint/fit-joint.js";
import type { GarchSpecification, MeanName, VolatilityName } from "../volatility/specification.js";

/** A model of one symbol's returns, which may read those of others. */
export interface EquationSpecification extends Omit<GarchSpecification, "mean" | "volatility"> {
  readonly mean: MeanName | "arma" | "var1";
  readonly volatility: VolatilityName | "egarch" | "spillover";
  /** Lags of the squared shock and of the variance, for `garch` and `gjr`. */
  readonly p: number;
  readonly q: number;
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
  return (
    mean !== "arma" && mean !== "var1" && volatility !== "egarch" && volatility !== "spillover" && p === 1 && q === 1
  );
}

export function isBasic<T extends DynamicsSpecification>(given: T): given is T & JointSpecification {
  return isBasicEquation(given) && !isBekk(given.correlation);
}

/** The choices whose parameters grow with the square of the symbols, each with the next lighter one. */
const SIZE_LIMITS = [
  { key: "correlation", value: "bekk", symbols: 6, instead: "diagonal-bekk" },
  { key: "correlation", value: "diagonal-bekk", symbols: 10, instead: "scalar-bekk" },
  { key: "volatility", value: "spillover", symbols: 10, instead: "garch" },
  { key: "mean", value: "var1", symbols: 10, instead: "ar1" },
] as const;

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
