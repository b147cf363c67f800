import type { Span } from "./hours/bar-grid.js";
import type { Quoting } from "./quoting.js";
import type { RiskFactor } from "./risk-factor.js";

/** How a risk factor that no feed quotes follows from some that are quoted. */
export interface Derivation {
  /** A refusal is of the first one's quote. */
  readonly inputs: readonly string[];
  /**
   * To be called once the inputs have taken the bar. It gives a level, or the input whose move to take over, or why the
   * bar's quotes give no level, or nothing if the bar brought no news.
   */
  read(inputs: readonly RiskFactor[], span: Span): number | RiskFactor | string | undefined;
  /** The same from the quotes that the last bar left, for a factor that is new or whose terms have changed. */
  readAgain?(inputs: readonly RiskFactor[], span: Span): number | string | undefined;
}

/** How any risk factor comes by its levels. */
export interface Sourcing extends Quoting {
  /** Absent for one that is quoted. */
  readonly derivation?: Derivation;
}
