import { heap, type Resident } from "./heap.js";
import { kernels } from "./instance.js";

/** `weights[k]` lies at `indexes[k]`. An index may come more than once. */
export interface SparseVector {
  readonly indexes: ArrayLike<number>;
  readonly weights: Float64Array;
}

/** The kernel pads a vector to a multiple of four entries. */
const PADDING = 3;

/** wᵀ·M·w for a symmetric M with `size` rows. */
export function quadraticForm(matrix: Resident, size: number, sparse: SparseVector): number {
  heap.begin();
  matrix.settle();
  const { indexes, weights } = put(sparse);
  const rowBytes = size * Float64Array.BYTES_PER_ELEMENT;
  return kernels.quadraticForm(matrix.address, rowBytes, indexes, weights, sparse.indexes.length);
}

/**
 * A stack is the lower triangles of this many symmetric matrices, row by row and interleaved entry by entry. A sparse
 * vector meets entries that lie far apart, and so finds all four in one line of the cache.
 */
export const STACK_DEPTH = 4;

/** At `STACK_DEPTH·k + m`, the entry of Mₘ·w at w's k-th index. Valid until the next kernel runs. */
export function stackedProducts(stack: Resident, sparse: SparseVector): Float64Array {
  const count = sparse.indexes.length;
  heap.begin();
  stack.settle();
  const { indexes, weights } = put(sparse);
  const out = heap.allot(STACK_DEPTH * count);
  kernels.stackedProducts(stack.address, indexes, weights, count, out);
  return heap.view(out, STACK_DEPTH * count);
}

function put(sparse: SparseVector): { indexes: number; weights: number } {
  const indexes = heap.allot(sparse.indexes.length + PADDING);
  const weights = heap.allot(sparse.indexes.length + PADDING);
  heap.words.set(sparse.indexes, indexes / 4);
  heap.write(weights, sparse.weights);
  return { indexes, weights };
}
