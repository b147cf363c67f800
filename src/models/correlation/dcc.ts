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
  const pull = 1 - a - b;
  for (let i = 0; i < size; i++) innovation[i] = corrected ? Math.sqrt(q[i * size + i]) * residuals[i] : residuals[i];
  for (let i = 0; i < size; i++) {
    for (let j = 0, k = i * size; j < size; j++, k++) {
      q[k] = pull * target[k] + a * (innovation[i] * innovation[j]) + b * q[k];
    }
    // Without a pull to the target, zeros would take the diagonal to nothing.
    q[i * size + i] = Math.max(q[i * size + i], MIN_DIAGONAL);
  }
}

const MIN_DIAGONAL = 1e-12;
