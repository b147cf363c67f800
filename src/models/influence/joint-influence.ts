import { toCorrelation } from "../../math/matrix/products.js";
import { addScaled } from "../../math/matrix/vectors.js";
import type { JointSpecification } from "../joint/fit-joint.js";
import type { JointModel } from "../joint/joint-filter.js";
import type { Sample } from "../sample.js";
import { type DccInfluence, dccInfluence } from "./dcc-influence.js";
import { groupCount, inRingOrder, sumByGroup } from "./groups.js";
import { type MarginInfluence, marginInfluence } from "./margin-influence.js";

/** What each group of the window's bars adds to the error of each estimate, less the cross terms that are dear at scale. */
export interface JointInfluence extends DccInfluence {
  readonly margins: readonly MarginInfluence[];
  /** The margins' average `level`. */
  readonly level: Float64Array;
  readonly target: TargetInfluence | undefined;
}

/** The target has too many entries to list their errors, so a book's are worked out from the residuals. */
export interface TargetInfluence {
  readonly correlation: Float64Array;
  /** For each asset, in ring order. */
  readonly residuals: readonly Float64Array[];
  /** For each asset, its squared residuals by group. */
  readonly squares: readonly Float64Array[];
}

export interface FittedWindow {
  readonly sample: Sample;
  readonly firstBar: number;
  /** For each asset, oldest first, with the gaps filled. */
  readonly residuals: readonly Float64Array[];
}

export function jointInfluence(
  model: JointModel,
  specification: JointSpecification,
  { sample, firstBar, residuals }: FittedWindow,
  withTarget: boolean,
): JointInfluence {
  const size = sample.length;
  const margins = model.margins.map((margin, i) => marginInfluence(margin, sample[i], specification, firstBar));
  const level = new Float64Array(groupCount(residuals[0].length));
  for (const margin of margins) addScaled(level, 1 / size, margin.level);

  const form = { correlation: specification.correlation, studentT: specification.distribution !== "normal" };
  const joint = dccInfluence(residuals, form, model.joint, level, firstBar);
  if (!withTarget) return { ...joint, margins, level, target: undefined };
  const rings = residuals.map((series) => inRingOrder(series, firstBar));
  const target = {
    correlation: toCorrelation(model.joint.target, size, new Float64Array(size * size)),
    residuals: rings,
    squares: rings.map((series) => sumByGroup(series.map((value) => value * value))),
  };
  return { ...joint, margins, level, target };
}
