import type {
  Block,
  Coefficients,
  Dynamics,
  EquationData,
  EquationState,
  Link,
  SizeLimit,
  Terms,
} from "../dynamics/equation.js";
import type { GarchParameters } from "./garch.js";

/** The config keys that only some forms take. */
export interface VolatilitySettings {
  /** Lags of the squared shock and of the variance. */
  readonly p: number;
  readonly q: number;
  readonly decay: number;
}

type Weights = Omit<GarchParameters, "mu" | "phi">;

/** One value of the config's `volatility`. */
export interface VolatilityForm {
  readonly keys: readonly (keyof VolatilitySettings)[];
  readonly recursion: VarianceRecursion;
  /** The parameters that it estimates, with their bounds and starts. Reports list them in this order. */
  blocks(settings: VolatilitySettings, links: readonly Link[]): readonly Block[];
  /** For a form whose weights the config sets, so that none is estimated. */
  given?(settings: Pick<VolatilitySettings, "decay">): Weights;
  /** For a form that reads the other symbols' shocks. The means are then fitted first. */
  readonly crossSymbol?: SizeLimit;
}

/** One that a GJR(1,1) holds while p = q = 1, which has a faster fit and filter. */
export interface BasicVolatilityForm extends VolatilityForm {
  readonly basicBlocks: readonly Block<keyof Weights>[];
}

/** How a variance moves from bar to bar. Forms that differ only in what they estimate share one. */
export interface VarianceRecursion {
  /** Whether an equation follows it, which its terms must tell. The quadratic one takes those that no other claims. */
  holds?(terms: Terms): boolean;
  /** Its share of the terms before a fit. */
  blankTerms(settings: VolatilitySettings): Partial<Terms>;
  /** The coefficients that it keeps in the terms, beyond omega, alpha, gamma and beta. */
  readonly further?: {
    named(terms: Terms): Coefficients;
    termsFrom(named: Coefficients, form: Terms): Partial<Terms>;
  };
  /** What its forecasts need to know of the fitted window's standardised residuals. */
  termsAfterFit?(dynamics: Dynamics, residuals: Float64Array): Partial<Terms>;
  /** Whether the likelihood's gradient jumps in places. */
  readonly hasKinks: boolean;

  /** @param presample The window's mean squared shock. */
  start(dynamics: Dynamics, presample: number): EquationState;
  /** The variance after a bar. It may move `state.past` on. */
  next(dynamics: Dynamics, state: EquationState, news: News, minVariance: number): number;
  /** Starts a forecast from a state that is known. */
  forecast(dynamics: Dynamics): ExpectedVariance;
  /** The share of a shock's mean effect on the variance that a fall adds, and a rise takes away: from −1 to 1. */
  leverage(dynamics: Dynamics): number;
  /** The derivative of each bar's log variance in a coefficient. */
  slopes(trace: Trace, coefficient: CoefficientSlopes): Float64Array;

  /** For returns multiplied by `factor`. */
  rescaledOmega(dynamics: Dynamics, factor: number): number;
  /** The variance's coefficients under which the same returns give `factor` times the volatility. */
  inflated(coefficients: Coefficients, factor: number): Coefficients;
}

/** What a bar brings. */
export interface News {
  readonly shock: number;
  /** The shock over its volatility. */
  readonly residual: number;
  /** From the other symbols' squared shocks. */
  readonly spilled: number;
}

/** Called for each coming bar in turn, with what is expected of the one before. It may move `state.past` on. */
export type ExpectedVariance = (state: EquationState, spilled: number) => number;

/** An equation run over its data. */
export interface Trace {
  readonly equation: Dynamics;
  readonly data: EquationData;
  readonly shocks: Float64Array;
  readonly variances: Float64Array;
  readonly presample: number;
  readonly minVariance: number;
}

/** A coefficient, and how it reaches the variance through the mean. */
export interface CoefficientSlopes {
  readonly name: string;
  /** By bar. Undefined unless it is one of the mean's. */
  readonly ofMean: Float64Array | undefined;
  readonly ofPresample: number;
}
