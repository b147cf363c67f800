import { dot, multiplyVector } from "../../math/matrix/products.js";

/** H′ = Ω + A·e·eᵀ·Aᵀ + B·H·Bᵀ, with each matrix stored by rows. */
export interface BekkMatrices {
  readonly omega: Float64Array;
  readonly a: Float64Array;
  readonly b: Float64Array;
}

export interface Bekk extends BekkMatrices {
  /** Then each variance is a GARCH(1,1) of its own symbol. */
  readonly isDiagonal: boolean;
  /** H on the first bar of the window: the shocks' mean outer product. */
  readonly start: Float64Array;
}

/** out = M·Xᵀ. The zeros of M are skipped, so a diagonal one costs size². */
export function timesTransposed(m: Float64Array, x: Float64Array, size: number, out: Float64Array): void {
  out.fill(0);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < size; k++) {
      const weight = m[i * size + k];
      if (weight !== 0) for (let j = 0; j < size; j++) out[i * size + j] += weight * x[j * size + k];
    }
  }
}

/** The recursion, with room for its products. */
export class BekkRecursion {
  private readonly half: Float64Array;
  private readonly whole: Float64Array;
  private readonly impact: Float64Array;

  constructor(
    private readonly matrices: BekkMatrices,
    private readonly size: number,
  ) {
    this.half = new Float64Array(size * size);
    this.whole = new Float64Array(size * size);
    this.impact = new Float64Array(size);
  }

  /** Moves H past one vector of shocks. */
  advance(covariance: Float64Array, shocks: Float64Array): void {
    const { size, impact } = this;
    const { omega, a, b } = this.matrices;
    const carried = this.congruence(b, covariance);
    multiplyVector(a, shocks, impact);
    for (let i = 0; i < size; i++) {
      for (let j = 0, k = i * size; j <= i; j++, k++) {
        covariance[k] = omega[k] + impact[i] * impact[j] + carried[k];
        covariance[j * size + i] = covariance[k];
      }
    }
  }

  /** Moves H to its expectation one bar on. */
  expect(covariance: Float64Array, omega: Float64Array = this.matrices.omega): void {
    const ofShocks = this.congruence(this.matrices.a, covariance).slice();
    const carried = this.congruence(this.matrices.b, covariance);
    for (let k = 0; k < covariance.length; k++) covariance[k] = omega[k] + ofShocks[k] + carried[k];
  }

  /** M·H·Mᵀ, valid until the next call. */
  private congruence(m: Float64Array, symmetric: Float64Array): Float64Array {
    timesTransposed(m, symmetric, this.size, this.half);
    timesTransposed(m, this.half, this.size, this.whole);
    return this.whole;
  }
}

const POWER_STEPS = 500;

/** The spectral radius of A⊗A + B⊗B, by the power method. Below 1 the covariance has a long-run level. */
export function persistenceOf(matrices: BekkMatrices, size: number): number {
  const recursion = new BekkRecursion(matrices, size);
  const nothing = new Float64Array(size * size);
  const matrix = nothing.map((_, k) => Number(k % (size + 1) === 0));
  let growth = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    recursion.expect(matrix, nothing);
    growth = Math.sqrt(dot(matrix, 0, matrix, 0, matrix.length));
    for (let k = 0; k < matrix.length; k++) matrix[k] /= growth || 1;
  }
  return growth;
}
