import type { DccParameters } from "../correlation/dcc.js";
import type { JointFilter } from "../joint/joint-filter.js";
import type { ReturnRow } from "../sample.js";
import { advanceMarginSlopes, initialMarginSlopes, type MarginSlopes } from "./margin-slopes.js";

/** The derivatives of the filter's state in its parameters. Those of Q hold the target fixed, and fill one triangle. */
export interface JointSlopes {
  readonly margins: readonly MarginSlopes[];
  readonly qByA: Float64Array;
  readonly qByB: Float64Array;
}

export function initialJointSlopes(size: number): JointSlopes {
  const entries = triangleIndex(size, 0);
  return {
    margins: Array.from({ length: size }, initialMarginSlopes),
    qByA: new Float64Array(entries),
    qByB: new Float64Array(entries),
  };
}

/** For column ≤ row. */
export function triangleIndex(row: number, column: number): number {
  return (row * (row + 1)) / 2 + column;
}

/** Updates the filter, and its slopes with it. */
export function updateWithSlopes(filter: JointFilter, slopes: JointSlopes, row: ReturnRow): void {
  const { size, state } = filter;
  const { margins, joint } = state.model;
  // For each asset: its innovation v, then the derivatives of log v in a and in b.
  const shocks = new Float64Array(3 * size);
  for (let i = 0; i < size; i++) {
    if (row.observed[i]) advanceMarginSlopes(margins[i], state.margins[i], row.values[i], slopes.margins[i]);
    const diagonal = state.q[i * size + i];
    shocks[i] = joint.corrected ? Math.sqrt(diagonal) : 1;
    if (!joint.corrected) continue;
    shocks[size + i] = slopes.qByA[triangleIndex(i, i)] / (2 * diagonal);
    shocks[2 * size + i] = slopes.qByB[triangleIndex(i, i)] / (2 * diagonal);
  }
  decay(joint, state.q, size, slopes);
  filter.update(row);
  for (let i = 0; i < size; i++) shocks[i] *= filter.residuals[i];
  absorb(joint.a, shocks, size, slopes);
}

function decay({ b, target }: DccParameters, q: Float64Array, size: number, { qByA, qByB }: JointSlopes): void {
  for (let i = 0, k = 0; i < size; i++) {
    for (let j = 0, full = i * size; j <= i; j++, k++, full++) {
      qByA[k] = b * qByA[k] - target[full];
      qByB[k] = b * qByB[k] - target[full] + q[full];
    }
  }
}

function absorb(a: number, shocks: Float64Array, size: number, { qByA, qByB }: JointSlopes): void {
  for (let i = 0, k = 0; i < size; i++) {
    const own = shocks[i];
    const ownByA = shocks[size + i];
    const ownByB = shocks[2 * size + i];
    for (let j = 0; j <= i; j++, k++) {
      const product = own * shocks[j];
      qByA[k] += product * (1 + a * (ownByA + shocks[size + j]));
      qByB[k] += product * a * (ownByB + shocks[2 * size + j]);
    }
  }
}
