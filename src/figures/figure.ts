import type { Tail } from "../math/tails/empirical-tail.js";
import type { Band } from "../risk/bands/band.js";
import type { HorizonRisk } from "./model-view.js";
import type { Evidence } from "./status.js";

/** One book's risk under one model at one horizon. Where there is nothing to work it out from, it has no tails. */
export interface Figure {
  /** For `judge`, which gives its status at each confidence. */
  readonly evidence: Evidence;
  readonly tails?: readonly Tail[];
  /** By level: how far estimation error may have put VaR from the truth. Absent where it cannot be worked out. */
  readonly bands?: readonly Band[];
  readonly horizonRisk?: HorizonRisk;
  /** What the model's own losses have been multiplied by, under a method that learns from the book's outcomes. */
  readonly correction?: number;
}
