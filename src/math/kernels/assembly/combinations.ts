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

export function plus(total: v128, weight: v128, address: usize): v128 {
  return f64x2.add(total, f64x2.mul(weight, v128.load(address)));
}
