import { Resident } from "../kernels/heap.js";
import { solveResident } from "../kernels/panels.js";
import { cholesky, RANK_TOLERANCE, solveLower } from "./cholesky.js";
import { multiplyVector } from "./products.js";
import { SymmetricEigen } from "./symmetric-eigen.js";

export const ROOTS = ["symmetric", "cholesky"] as const;
export type RootKind = (typeof ROOTS)[number];

/** A matrix M with M·Mᵀ = R, for a correlation matrix R that may be singular. */
export interface Root {
  readonly matrix: Float64Array;
  readonly isLower: boolean;
  factor(correlation: Float64Array): void;
  /** x ← M⁻¹·x. Directions in which R has no variance are dropped. */
  whiten(x: Float64Array): void;
}

export function createRoot(kind: RootKind, size: number): Root {
  return kind === "symmetric" ? new SymmetricRoot(size) : new CholeskyRoot(size);
}

/** Below this size the copying to the kernel costs more than it saves. */
const MIN_RESIDENT_SIZE = 64;

class CholeskyRoot implements Root {
  readonly matrix: Float64Array;
  readonly isLower = true;
  private resident: Resident | undefined;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
  }

  factor(correlation: Float64Array): void {
    cholesky(correlation, this.size, this.matrix);
    if (this.size >= MIN_RESIDENT_SIZE) this.resident = new Resident(this.matrix);
  }

  whiten(x: Float64Array): void {
    if (this.resident) solveResident(this.resident, x);
    else solveLower(this.matrix, this.size, x);
  }
}

class SymmetricRoot implements Root {
  readonly matrix: Float64Array;
  readonly isLower = false;
  private readonly eigen: SymmetricEigen;
  private readonly coordinates: Float64Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.eigen = new SymmetricEigen(size);
    this.coordinates = new Float64Array(size);
  }

  factor(correlation: Float64Array): void {
    const { size, matrix, eigen } = this;
    const { values, vectors } = eigen;
    eigen.decompose(correlation);
    matrix.fill(0);
    for (let k = 0; k < size; k++) {
      if (values[k] <= RANK_TOLERANCE) continue;
      const root = Math.sqrt(values[k]);
      for (let i = 0; i < size; i++) {
        const weight = root * vectors[k * size + i];
        for (let j = 0; j <= i; j++) matrix[i * size + j] += weight * vectors[k * size + j];
      }
    }
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
  }

  whiten(x: Float64Array): void {
    const { size, coordinates } = this;
    const { values, vectors } = this.eigen;
    multiplyVector(vectors, x, coordinates);
    x.fill(0);
    for (let k = 0; k < size; k++) {
      if (values[k] <= RANK_TOLERANCE) continue;
      const weight = coordinates[k] / Math.sqrt(values[k]);
      for (let i = 0; i < size; i++) x[i] += weight * vectors[k * size + i];
    }
  }
}
