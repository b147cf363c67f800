/** Mᵢⱼ ← pull·Tᵢⱼ + push·uᵢ·vⱼ + keep·Mᵢⱼ, on `rows` rows. */
export function blendOuterProduct(
  matrix: usize,
  target: usize,
  u: usize,
  v: usize,
  rows: usize,
  rowBytes: usize,
  pull: f64,
  push: f64,
  keep: f64,
): void {
  const pulls = f64x2.splat(pull);
  const pushes = f64x2.splat(push);
  const keeps = f64x2.splat(keep);
  for (const end = u + 8 * rows; u < end; u += 8, matrix += rowBytes, target += rowBytes) {
    const own = v128.load64_splat(u);
    const next = f64.load(matrix + rowBytes);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const outer = f64x2.mul(own, v128.load(v + at));
      const news = f64x2.add(f64x2.mul(pulls, v128.load(target + at)), f64x2.mul(pushes, outer));
      v128.store(matrix + at, f64x2.add(news, f64x2.mul(keeps, v128.load(matrix + at))));
    }
    // A row of odd length has spilled into the next.
    f64.store(matrix + rowBytes, next);
  }
}

/** Mᵢⱼ ← uᵢ·vⱼ·Mᵢⱼ, on `rows` rows. */
export function scaleByOuterProduct(matrix: usize, u: usize, v: usize, rows: usize, rowBytes: usize): void {
  for (const end = u + 8 * rows; u < end; u += 8, matrix += rowBytes) {
    const own = v128.load64_splat(u);
    const next = f64.load(matrix + rowBytes);
    for (let at: usize = 0; at < rowBytes; at += 16)
      v128.store(matrix + at, f64x2.mul(f64x2.mul(own, v128.load(v + at)), v128.load(matrix + at)));
    f64.store(matrix + rowBytes, next);
  }
}

/** x ← centre + spread·x, with x first held between `lowest` and `highest`. */
export function boundedAffine(values: usize, bytes: usize, lowest: f64, highest: f64, centre: f64, spread: f64): void {
  const lows = f64x2.splat(lowest);
  const highs = f64x2.splat(highest);
  const centres = f64x2.splat(centre);
  const spreads = f64x2.splat(spread);
  for (const end = values + bytes; values < end; values += 16)
    v128.store(values, f64x2.add(centres, f64x2.mul(spreads, f64x2.pmax(f64x2.pmin(v128.load(values), highs), lows))));
}

/** log 2 in two parts, of which the first has so few bits that its multiples are exact. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding 1.5·2⁵² rounds to a whole number and leaves it in the low bits, here with an exponent's bias. */
const ROUNDER: f64 = 6755399441055744 + 1023;

/** x ← eˣ − 1, with x first held within ±bound. With x = k·log 2 + r that is 2ᵏ·(eʳ − 1) + 2ᵏ − 1. */
export function boundedExpm1(values: usize, bytes: usize, bound: f64): void {
  for (const end = values + bytes; values < end; values += 16) {
    const x = f64x2.pmax(f64x2.pmin(v128.load(values), f64x2.splat(bound)), f64x2.splat(-bound));
    const rounded = f64x2.add(f64x2.mul(x, f64x2.splat(Math.LOG2E)), f64x2.splat(ROUNDER));
    const k = f64x2.sub(rounded, f64x2.splat(ROUNDER));
    const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH))), f64x2.mul(k, f64x2.splat(LN2_LOW)));
    const power = i64x2.shl(rounded, 52);
    v128.store(values, f64x2.add(f64x2.mul(power, smallExpm1(r)), f64x2.sub(power, f64x2.splat(1))));
  }
}

/** By the (6, 6) Padé approximant eʳ = (even + odd) / (even − odd), which is exact to rounding for |r| ≤ log 2 / 2. */
function smallExpm1(r: v128): v128 {
  const square = f64x2.mul(r, r);
  const even = horner(horner(f64x2.add(square, f64x2.splat(840)), square, 75600), square, 665280);
  const odd = f64x2.mul(r, horner(horner(f64x2.splat(42), square, 10080), square, 332640));
  return f64x2.div(f64x2.add(odd, odd), f64x2.sub(even, odd));
}

function horner(total: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(total, x), f64x2.splat(coefficient));
}
