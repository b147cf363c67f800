const MAX_HALVINGS = 24;

/**
 * A number that at least `count` of the values reach, and not many more. The values are dealt into `hands`, a multiple
 * of eight: what `count` of the hands' maxima reach is found by bisection.
 */
export function leadersFloor(values: usize, length: usize, count: usize, maxima: usize, hands: usize): f64 {
  const round: usize = 8 * hands;
  const dealt = round * (length / hands);
  for (let hand: usize = 0; hand < round; hand += 64) takeMaxima(values + hand, values + dealt, round, maxima + hand);
  let lows = v128.load(maxima);
  let highs = lows;
  for (let at = maxima; at < maxima + round; at += 16) {
    lows = f64x2.pmin(lows, v128.load(at));
    highs = f64x2.pmax(highs, v128.load(at));
  }
  let low = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
  let high = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1));
  for (let halving = 0; halving < MAX_HALVINGS; halving++) {
    const middle = (low + high) / 2;
    const above = countAbove(maxima, round, middle);
    if (above >= count && above <= count + count / 8) return middle;
    low = select(middle, low, above >= count);
    high = select(high, middle, above >= count);
  }
  return low;
}

/** Of eight hands at once. */
function takeMaxima(from: usize, end: usize, round: usize, out: usize): void {
  let first = f64x2.splat(f64.NEGATIVE_INFINITY);
  let second = first;
  let third = first;
  let fourth = first;
  for (; from < end; from += round) {
    first = f64x2.pmax(first, v128.load(from));
    second = f64x2.pmax(second, v128.load(from, 16));
    third = f64x2.pmax(third, v128.load(from, 32));
    fourth = f64x2.pmax(fourth, v128.load(from, 48));
  }
  v128.store(out, first);
  v128.store(out, second, 16);
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
}

/** `bytes` must be a multiple of 32. A comparison that holds is −1. */
function countAbove(values: usize, bytes: usize, level: f64): usize {
  const levels = f64x2.splat(level);
  let counts = i64x2.splat(0);
  for (const end = values + bytes; values < end; values += 32)
    counts = i64x2.sub(counts, i64x2.add(f64x2.gt(v128.load(values), levels), f64x2.gt(v128.load(values, 16), levels)));
  return usize(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
}

/** Copies out the values above `level`, and returns how many they are, or −1 if any value is NaN. */
export function gatherAbove(values: usize, length: usize, level: f64, out: usize): i32 {
  const levels = f64x2.splat(level);
  let next = out;
  for (let start: usize = 0; start < length; start += 64) {
    // One bit for each of 64 values, so that there is no branch to mispredict on each.
    const block = values + 8 * start;
    let passed: u64 = 0;
    for (let at = block + 512; at > block; ) {
      at -= 64;
      const lower = i16x8.narrow_i32x4_s(areWithin(at, levels), areWithin(at + 32, levels));
      passed = (passed << 8) | u64(i16x8.bitmask(lower));
    }
    const present = length - start >= 64 ? u64.MAX_VALUE : (u64(1) << u64(length - start)) - 1;
    for (let wanted = ~passed & present; wanted !== 0; wanted &= wanted - 1, next += 8) {
      const value = f64.load(block + 8 * usize(ctz(wanted)));
      if (Number.isNaN(value)) return -1;
      f64.store(next, value);
    }
  }
  return i32((next - out) / 8);
}

/** For each of four values, whether it is at most the level. */
function areWithin(values: usize, levels: v128): v128 {
  return i16x8.narrow_i32x4_s(f64x2.le(v128.load(values), levels), f64x2.le(v128.load(values, 16), levels));
}

/** Descending, by counting what lies above each value: quadratic, but without a branch. Three places after the values are overwritten. */
export function sortByRank(values: usize, length: usize, out: usize): void {
  const end = values + 8 * length;
  for (let at = end; at < end + 24; at += 8) f64.store(at, f64.NEGATIVE_INFINITY);
  for (let at = out; at < out + 8 * length; at += 8) f64.store(at, f64.POSITIVE_INFINITY);
  for (let at = values; at < end; at += 8)
    f64.store(out + 8 * countAbove(values, (8 * length + 24) & ~31, f64.load(at)), f64.load(at));
  // Equal values share a rank, and leave the places after it open.
  for (let at = out + 8; at < out + 8 * length; at += 8)
    if (f64.load(at) > f64.load(at - 8)) f64.store(at, f64.load(at - 8));
}
