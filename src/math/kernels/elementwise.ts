import { heap } from "./heap.js";
import { kernels } from "./instance.js";

/** A matrix passes through in blocks of about this many entries, which stay in the cache from copy to copy. */
const BLOCK_ENTRIES = 2048;

/** M ← pull·T + push·v·vᵀ + keep·M. */
export function blendOuterProduct(
  matrix: Float64Array,
  target: Float64Array,
  vector: Float64Array,
  { pull, push, keep }: { pull: number; push: number; keep: number },
): void {
  const size = vector.length;
  const step = Math.ceil(BLOCK_ENTRIES / size);
  heap.begin();
  const v = heap.put(vector);
  const [own, level] = [heap.allot(step * size), heap.allot(step * size)];
  for (let first = 0; first < size; first += step) {
    const rows = Math.min(step, size - first);
    heap.write(own, rowsOf(matrix, size, first, rows));
    heap.write(level, rowsOf(target, size, first, rows));
    kernels.blendOuterProduct(own, level, v + 8 * first, v, rows, 8 * size, pull, push, keep);
    matrix.set(heap.view(own, rows * size), first * size);
  }
}

/** out = diag(s)·M·diag(s), which is exactly symmetric if M is. `out` may be M itself. */
export function scaleBothSides(matrix: Float64Array, scales: Float64Array, out: Float64Array): Float64Array {
  const size = scales.length;
  const step = Math.ceil(BLOCK_ENTRIES / size);
  heap.begin();
  const v = heap.put(scales);
  const own = heap.allot(step * size);
  for (let first = 0; first < size; first += step) {
    const rows = Math.min(step, size - first);
    heap.write(own, rowsOf(matrix, size, first, rows));
    kernels.scaleByOuterProduct(own, v + 8 * first, v, rows, 8 * size);
    out.set(heap.view(own, rows * size), first * size);
  }
  return out;
}

/** x ← eˣ − 1, with x first held within ±bound, which must be under 700. */
export function boundedExpm1(values: Float64Array, bound: number): void {
  heap.begin();
  const address = heap.put(values);
  kernels.boundedExpm1(address, values.byteLength, bound);
  values.set(heap.view(address, values.length));
}

export interface Affine {
  readonly lowest: number;
  readonly highest: number;
  readonly centre: number;
  readonly spread: number;
}

/** out = centre + spread·x, with x first held in its bounds. Given `expm1Bound`, `boundedExpm1` follows. */
export function boundedAffine(
  values: Float64Array,
  { lowest, highest, centre, spread }: Affine,
  out: Float64Array,
  expm1Bound?: number,
): void {
  heap.begin();
  const address = heap.put(values);
  kernels.boundedAffine(address, values.byteLength, lowest, highest, centre, spread);
  if (expm1Bound !== undefined) kernels.boundedExpm1(address, values.byteLength, expm1Bound);
  out.set(heap.view(address, values.length));
}

function rowsOf(matrix: Float64Array, size: number, first: number, count: number): Float64Array {
  return count === size ? matrix : matrix.subarray(first * size, (first + count) * size);
}
