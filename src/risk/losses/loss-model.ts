import type { Contract } from "../../instruments/contract.js";
import type { OptionTreatment } from "../../instruments/treatments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { Forecast } from "../forecast.js";
import type { FactorIndex } from "./factor-index.js";
import type { ProfitLaw } from "./profit-law.js";

export interface Measures {
  readonly volatility: number;
  readonly var: number;
  readonly es: number;
}

export const MEASURES = ["volatility", "var", "es"] as const;

/** The loss of any book under one forecast. All three measures are homogeneous of degree one in the quantities. */
export interface LossModel {
  /** VaR and ES at each level, as the tail's quantile and mean. */
  tails(holdings: Holdings): Tail[];
  volatility(holdings: Holdings): number;
  /** For each holding, the measures' derivatives in its quantity. Times the quantities, they add up to the whole. */
  marginals(holdings: Holdings, level: number): Measures[];
  /** Undefined where only the VaR and ES are known. `spare` is an array that the law may overwrite and keep. */
  law?(holdings: Holdings, spare?: Float64Array): ProfitLaw | undefined;
  /** Why the figures for these holdings must not be `ok`. */
  doubt?(holdings: Holdings): string | undefined;
  /** Whether the contract's risk is a cautious guess that nothing hedges. */
  isProxy?(contract: Contract): boolean;
}

/** The first bars of a horizon. Its forecast is of the same kind as the whole horizon's, and follows the same paths. */
export interface PartialHorizon {
  readonly bars: number;
  readonly forecast: Forecast;
}

export interface LossSetting {
  readonly factorIndex: FactorIndex;
  readonly tailProbabilities: readonly number[];
  /** The end of the horizon, by which instruments have aged. */
  readonly untilMs: number;
  /** The bars that are left to a contract that is settled before the horizon's last. */
  readonly untilExpiryOf: (contract: Contract) => PartialHorizon | undefined;
  /** Undefined for the fullest that the method allows. */
  readonly optionTreatment: OptionTreatment | undefined;
}
