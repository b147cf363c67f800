import { heap, type Resident } from "./heap.js";
import { kernels } from "./instance.js";

/** out = Σ weightₖ·rowₖ, added in the order given. The rows are as long as `out`. */
export function combineRows(rows: readonly Resident[], weights: ArrayLike<number>, out: Float64Array): Float64Array {
  const count = rows.length;
  heap.begin();
  for (const row of rows) row.settle();
  const addresses = heap.allot(count);
  const factors = heap.allot(count);
  const total = heap.allot(out.length);
  const { words, doubles } = heap;
  for (let k = 0; k < count; k++) {
    words[addresses / 4 + k] = rows[k].address;
    doubles[factors / 8 + k] = weights[k];
  }
  kernels.combineRows(addresses, factors, count, out.byteLength, total);
  out.set(heap.view(total, out.length));
  return out;
}

/** wᵀ·M·w for a symmetric M and a sparse w: `weights[k]` at `indexes[k]`, where an index may come more than once. */
export function sparseQuadraticForm(
  matrix: Resident,
  size: number,
  indexes: readonly number[],
  weights: ArrayLike<number>,
): number {
  const count = indexes.length;
  const padded = 4 * Math.ceil(count / 4);
  heap.begin();
  matrix.settle();
  const places = heap.allot(padded);
  const factors = heap.allot(padded);
  const { words, doubles } = heap;
  // The padding repeats an index, so that no entry is read that the form does not contain.
  for (let k = 0; k < padded; k++) {
    words[places / 4 + k] = indexes[k < count ? k : 0];
    doubles[factors / 8 + k] = k < count ? weights[k] : 0;
  }
  return kernels.quadraticForm(matrix.address, 8 * size, places, factors, padded);
}
