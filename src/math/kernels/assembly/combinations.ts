/** out = Σ weightₖ·rowₖ, added in the order given. `rows` lists addresses. Five rows share a pass over `out`. */
export function combineRows(rows: usize, weights: usize, count: usize, rowBytes: usize, out: usize): void {
  memory.fill(out, 0, rowBytes);
  for (; count >= 5; count -= 5, rows += 20, weights += 40) addFiveRows(rows, weights, rowBytes, out);
  for (; count > 0; count--, rows += 4, weights += 8) {
    const row = load<usize>(rows);
    const weight = v128.load64_splat(weights);
    for (let at: usize = 0; at < rowBytes; at += 16) v128.store(out + at, plus(v128.load(out + at), weight, row + at));
  }
}

function addFiveRows(rows: usize, weights: usize, rowBytes: usize, out: usize): void {
  const row0 = load<usize>(rows);
  const row1 = load<usize>(rows, 4);
  const row2 = load<usize>(rows, 8);
  const row3 = load<usize>(rows, 12);
  const row4 = load<usize>(rows, 16);
  const weight0 = v128.load64_splat(weights);
  const weight1 = v128.load64_splat(weights, 8);
  const weight2 = v128.load64_splat(weights, 16);
  const weight3 = v128.load64_splat(weights, 24);
  const weight4 = v128.load64_splat(weights, 32);
  for (let at: usize = 0; at < rowBytes; at += 16) {
    let total = plus(v128.load(out + at), weight0, row0 + at);
    total = plus(total, weight1, row1 + at);
    total = plus(total, weight2, row2 + at);
    total = plus(total, weight3, row3 + at);
    v128.store(out + at, plus(total, weight4, row4 + at));
  }
}

function plus(total: v128, weight: v128, address: usize): v128 {
  return f64x2.add(total, f64x2.mul(weight, v128.load(address)));
}

/**
 * wᵀ·M·w for a symmetric M and a sparse w, of which `indexes` lists the places. Four rows are gathered at a time, as far
 * as the diagonal, so `count` must be a multiple of four.
 */
export function quadraticForm(matrix: usize, rowBytes: usize, indexes: usize, weights: usize, count: usize): f64 {
  let total = f64x2.splat(0);
  for (let k: usize = 0; k < count; k += 4) {
    const row0 = matrix + rowBytes * load<usize>(indexes + 4 * k);
    const row1 = matrix + rowBytes * load<usize>(indexes + 4 * k, 4);
    const row2 = matrix + rowBytes * load<usize>(indexes + 4 * k, 8);
    const row3 = matrix + rowBytes * load<usize>(indexes + 4 * k, 12);
    let upper = f64x2.splat(0);
    let lower = upper;
    for (let m: usize = 0; m < k + 4; m++) {
      // What lies left of the diagonal block counts for its mirror image too.
      if (m === k) {
        upper = f64x2.add(upper, upper);
        lower = f64x2.add(lower, lower);
      }
      const column: usize = 8 * load<usize>(indexes + 4 * m);
      const weight = v128.load64_splat(weights + 8 * m);
      upper = f64x2.add(upper, f64x2.mul(weight, pair(row0 + column, row1 + column)));
      lower = f64x2.add(lower, f64x2.mul(weight, pair(row2 + column, row3 + column)));
    }
    total = plus(plus(total, upper, weights + 8 * k), lower, weights + 8 * k + 16);
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}
