// A sparse vector w is `count` weights and, in `indexes`, their places. A place may come more than once.

import { plus } from "./combinations";

/**
 * wᵀ·M·w for a symmetric M. Four rows are gathered at a time, as far as the diagonal. Up to three places after the
 * indexes and the weights are overwritten.
 */
export function quadraticForm(matrix: usize, rowBytes: usize, indexes: usize, weights: usize, count: usize): f64 {
  // The padding repeats an index, so that no entry is read that the form does not contain.
  for (; count % 4 !== 0; count++) {
    store<usize>(indexes + 4 * count, indexAt(indexes, 0));
    f64.store(weights + 8 * count, 0);
  }
  let total = f64x2.splat(0);
  for (let k: usize = 0; k < count; k += 4) {
    const row0 = matrix + rowBytes * indexAt(indexes, k);
    const row1 = matrix + rowBytes * indexAt(indexes, k + 1);
    const row2 = matrix + rowBytes * indexAt(indexes, k + 2);
    const row3 = matrix + rowBytes * indexAt(indexes, k + 3);
    let upper = f64x2.splat(0);
    let lower = upper;
    for (let m: usize = 0; m < k + 4; m++) {
      // What lies left of the diagonal block counts for its mirror image too.
      if (m === k) {
        upper = f64x2.add(upper, upper);
        lower = f64x2.add(lower, lower);
      }
      const column: usize = 8 * indexAt(indexes, m);
      const weight = v128.load64_splat(weights + 8 * m);
      upper = f64x2.add(upper, f64x2.mul(weight, pair(row0 + column, row1 + column)));
      lower = f64x2.add(lower, f64x2.mul(weight, pair(row2 + column, row3 + column)));
    }
    total = plus(plus(total, upper, weights + 8 * k), lower, weights + 8 * k + 16);
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

/** The size of one entry of a stack of four matrices. */
const ENTRY: usize = 32;

/** (M·w) at each of w's places, for the four symmetric matrices of a stack. `out` is laid out in entries too. */
export function stackedProducts(stack: usize, indexes: usize, weights: usize, count: usize, out: usize): void {
  store<u32>(out, prefetch(stack, indexes, count));
  for (let k: usize = 0; k < count; k++) {
    const i = indexAt(indexes, k);
    const own = v128.load64_splat(weights + 8 * k);
    const diagonal = entryAt(stack, i, i);
    let first = f64x2.mul(own, v128.load(diagonal));
    let second = f64x2.mul(own, v128.load(diagonal + 16));
    // An entry is read once, for its own row and for that of its mirror image.
    for (let m: usize = 0; m < k; m++) {
      const j = indexAt(indexes, m);
      const entry = entryAt(stack, max(i, j), min(i, j));
      const other = v128.load64_splat(weights + 8 * m);
      const mirror = out + ENTRY * m;
      first = plus(first, other, entry);
      second = plus(second, other, entry + 16);
      v128.store(mirror, plus(v128.load(mirror), own, entry));
      v128.store(mirror, plus(v128.load(mirror, 16), own, entry + 16), 16);
    }
    v128.store(out + ENTRY * k, first);
    v128.store(out + ENTRY * k, second, 16);
  }
}

/**
 * WebAssembly has no prefetch, but a loop this short has many reads under way at once. It finds the right entries if the
 * indexes ascend. The result must be stored, or the compiler drops the reads.
 */
function prefetch(stack: usize, indexes: usize, count: usize): u32 {
  let touched: u32 = 0;
  for (let k: usize = 0; k < count; k++) {
    const row = entryAt(stack, indexAt(indexes, k), 0);
    for (let m: usize = 0; m <= k; m++) touched ^= load<u32>(row + ENTRY * indexAt(indexes, m));
  }
  return touched;
}

function entryAt(stack: usize, row: usize, column: usize): usize {
  return stack + (ENTRY / 2) * row * (row + 1) + ENTRY * column;
}

function indexAt(indexes: usize, k: usize): usize {
  return load<usize>(indexes + 4 * k);
}

function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}
