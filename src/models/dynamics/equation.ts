// One symbol's mean and variance as plain data.
import type { ParameterBlock, Values } from "../../math/optimise/likelihood.js";
import type { GarchParameters, GarchState } from "../volatility/garch.js";
import type { Shape } from "../volatility/innovations.js";

/** The weights of one lag's squared shock, squared fall and variance. */
export type Lag = Pick<GarchParameters, "alpha" | "gamma" | "beta">;

/** How another symbol's last bar enters an equation. */
export interface Link {
  readonly symbol: string;
  readonly asset: number;
  /** Of its return, in the mean. */
  readonly lead: number;
  /** Of its squared shock, in the variance. */
  readonly spillover: number;
  /** Takes the place of a squared shock that is missing. */
  readonly typicalSquare: number;
}

/** What an equation has beyond an AR(1)-GJR(1,1). */
export interface Terms {
  /** Of the last shock, in the mean. */
  readonly theta: number;
  /** From the second on. */
  readonly lags: readonly Lag[];
  readonly links: readonly Link[];
  /** Marks a recursion in ln h. These are the moments of what a bar adds to that, over the fitted window. */
  readonly logarithmic?: { readonly meanNews: number; readonly newsVariance: number };
}

export const NO_TERMS: Terms = { theta: 0, lags: [], links: [] };

/** The functions of `volatility/garch.ts` ignore `terms`. Those of this folder take any equation. */
export interface Dynamics extends GarchParameters {
  readonly terms?: Terms;
}

export interface Equation extends Dynamics, Shape {}

export interface EquationState extends GarchState {
  /** For each of `lags`: a squared shock, a squared fall and a variance. */
  readonly past?: Float64Array;
}

export function copyOfState({ mean, variance, past }: EquationState): EquationState {
  return { mean, variance, past: past?.slice() };
}

/** One symbol's returns without gaps, and on the same bars each link's returns and squared shocks. */
export interface EquationData {
  readonly returns: Float64Array;
  readonly links: readonly { readonly returns: Float64Array; readonly squares: Float64Array }[];
}

/** An equation's parameters as a flat list of names, as searches and reports need them. */
export type Coefficients = Values<string>;

/** Its bounds and starts are for returns scaled to a mean square of 1. */
export type Block<Name extends string = string> = ParameterBlock<Name>;

export function linkName(weight: "lead" | "spillover", { symbol }: Pick<Link, "symbol">): string {
  return `${weight}[${symbol}]`;
}

/** Of a choice whose parameters grow with the square of the symbols. */
export interface SizeLimit {
  readonly symbols: number;
  /** The next lighter choice. */
  readonly instead: string;
}
