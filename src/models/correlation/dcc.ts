import { blendOuterProduct } from "../../math/kernels/elementwise.js";

/** Q′ = (1 − a − b)·target + a·v·vᵀ + b·Q, and the correlation is Q scaled to a unit diagonal. CCC has a = b = 0. */
export interface DccParameters {
  readonly a: number;
  readonly b: number;
  readonly target: Float64Array;
  /** Engle's DCC takes the residuals z as v. Aielli's corrected DCC takes vᵢ = √Qᵢᵢ·zᵢ, whose covariance is Q. */
  readonly corrected: boolean;
}

/** Moves Q past one vector of residuals. `innovation` is overwritten with v. */
export function advanceDcc(
  { a, b, target, corrected }: DccParameters,
  q: Float64Array,
  residuals: Float64Array,
  innovation: Float64Array,
): void {
  const size = residuals.length;
  for (let i = 0; i < size; i++) innovation[i] = corrected ? Math.sqrt(q[i * size + i]) * residuals[i] : residuals[i];
  blendOuterProduct(q, target, innovation, { pull: 1 - a - b, push: a, keep: b });
  // Without a pull to the target, zeros would take the diagonal to nothing.
  for (let k = 0; k < size * size; k += size + 1) q[k] = Math.max(q[k], MIN_DIAGONAL);
}

const MIN_DIAGONAL = 1e-12;
