import type { JointState } from "../../models/joint/joint-filter.js";

/** One symbol's window, oldest first. A missing return is a draw given the other symbols' on that bar. */
export interface Past {
  readonly returns: Float64Array;
  readonly residuals: Float64Array;
  readonly observed: Uint8Array;
}

/** Its lists follow the order of the filter's margins. */
export interface BlendState {
  readonly filter: JointState;
  readonly pasts: readonly Past[];
  handover: Handover | undefined;
}

/** What the last fit said when the new one took effect. Its lists follow the order of the new fit's margins. */
export interface Handover {
  barsLeft: number;
  /** Its volatilities over the new ones. */
  readonly volatilityRatios: Float64Array;
  readonly leverages: Float64Array;
  readonly residuals: readonly Float64Array[];
}
