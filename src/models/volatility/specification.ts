import type { BasicMeanName } from "../mean/forms.js";
import type { BasicVolatilityName } from "./forms.js";
import type { InnovationName } from "./innovations.js";

/** A model of one series that an AR(1)-GJR(1,1) holds: mean × volatility × distribution. */
export interface GarchSpecification {
  readonly mean: BasicMeanName;
  readonly volatility: BasicVolatilityName;
  readonly distribution: InnovationName;
  /** Of `ewma`, which is not estimated. */
  readonly decay: number;
}

export const DEFAULT_GARCH: GarchSpecification = {
  mean: "zero",
  volatility: "gjr",
  distribution: "normal",
  decay: 0.94,
};
