import { dot } from "./products.js";

/**
 * A = Σ λₖ vₖ vₖᵀ by Householder reduction and shifted QR steps (Golub and Van Loan, section 8.3). It runs on every
 * bar, so unlike a library's decomposition it reuses its arrays.
 */
export class SymmetricEigen {
  /** In no particular order. */
  readonly values: Float64Array;
  /** Row k is the eigenvector of `values[k]`. */
  readonly vectors: Float64Array;
  private readonly offDiagonal: Float64Array;
  private readonly work: Float64Array;
  private readonly reflector: Float64Array;
  private readonly image: Float64Array;

  constructor(private readonly size: number) {
    this.values = new Float64Array(size);
    this.vectors = new Float64Array(size * size);
    this.offDiagonal = new Float64Array(size);
    this.work = new Float64Array(size * size);
    this.reflector = new Float64Array(size);
    this.image = new Float64Array(size);
  }

  decompose(matrix: Float64Array): void {
    const { size, work, vectors, values, offDiagonal } = this;
    work.set(matrix);
    vectors.fill(0);
    for (let i = 0; i < size; i++) vectors[i * size + i] = 1;
    for (let k = 0; k < size; k++) {
      values[k] = work[k * size + k];
      offDiagonal[k] = k + 2 < size ? this.reflect(k) : k + 1 < size ? work[k * size + k + 1] : 0;
    }
    for (let last = size - 1; last > 0; ) {
      let first = last;
      while (first > 0 && this.isCoupled(first - 1)) first--;
      if (first === last) last--;
      else this.shiftedStep(first, last);
    }
  }

  private isCoupled(k: number): boolean {
    const neighbours = Math.abs(this.values[k]) + Math.abs(this.values[k + 1]);
    return Math.abs(this.offDiagonal[k]) > Number.EPSILON * neighbours + NEGLIGIBLE;
  }

  /** Clears row k beyond its first off-diagonal entry, and returns that entry. */
  private reflect(k: number): number {
    const { size, work, vectors, reflector: v, image: w } = this;
    const from = k + 1;
    const length = size - from;
    const start = k * size + from;
    const norm = Math.sqrt(dot(work, start, work, start, length));
    if (norm < NEGLIGIBLE) return 0;
    const entry = work[start] > 0 ? -norm : norm;
    // Scaled so that the reflection is I − v·vᵀ.
    const scale = 1 / Math.sqrt(norm * (norm + Math.abs(work[start])));
    for (let i = from; i < size; i++) v[i] = (work[k * size + i] - (i === from ? entry : 0)) * scale;

    for (let i = from; i < size; i++) w[i] = dot(work, i * size + from, v, from, length);
    const half = dot(v, from, w, from, length) / 2;
    for (let i = from; i < size; i++) w[i] -= half * v[i];
    for (let i = from; i < size; i++) {
      for (let j = from; j < size; j++) work[i * size + j] -= v[i] * w[j] + w[i] * v[j];
    }

    w.fill(0);
    for (let i = from; i < size; i++) for (let j = 0; j < size; j++) w[j] += v[i] * vectors[i * size + j];
    for (let i = from; i < size; i++) for (let j = 0; j < size; j++) vectors[i * size + j] -= v[i] * w[j];
    return entry;
  }

  /** One implicit QR step with Wilkinson's shift on rows `first` to `last` of the tridiagonal matrix. */
  private shiftedStep(first: number, last: number): void {
    const { size, vectors, values: d, offDiagonal: e } = this;
    const gap = (d[last - 1] - d[last]) / 2;
    const coupling = e[last - 1] ** 2;
    const shift = d[last] - coupling / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + coupling));
    let x = d[first] - shift;
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const radius = Math.sqrt(x * x + bulge * bulge);
      const cos = radius === 0 ? 1 : x / radius;
      const sin = radius === 0 ? 0 : bulge / radius;
      if (k > first) e[k - 1] = radius;
      const difference = d[k + 1] - d[k];
      const transfer = sin * (sin * difference + 2 * cos * e[k]);
      d[k] += transfer;
      d[k + 1] -= transfer;
      e[k] = cos * sin * difference + (cos * cos - sin * sin) * e[k];
      x = e[k];
      if (k + 1 < last) {
        bulge = sin * e[k + 1];
        e[k + 1] *= cos;
      }
      for (let upper = k * size, end = upper + size; upper < end; upper++) {
        const above = vectors[upper];
        const below = vectors[upper + size];
        vectors[upper] = cos * above + sin * below;
        vectors[upper + size] = cos * below - sin * above;
      }
    }
  }
}

/** Entries this small count as zero, before their squares can underflow. */
const NEGLIGIBLE = 1e-100;
