const RATIO = (Math.sqrt(5) - 1) / 2;

/** A point at most `tolerance` below the minimum of a function with one valley. It may be NaN towards `high`. */
export function goldenSection(f: (x: number) => number, low: number, high: number, tolerance: number): number {
  let [left, right] = [low, high];
  let [first, second] = [right - RATIO * (right - left), left + RATIO * (right - left)];
  let [atFirst, atSecond] = [f(first), f(second)];
  while (right - left > tolerance) {
    if (atSecond < atFirst) {
      [left, first, atFirst] = [first, second, atSecond];
      second = left + RATIO * (right - left);
      atSecond = f(second);
    } else {
      [right, second, atSecond] = [second, first, atFirst];
      first = right - RATIO * (right - left);
      atFirst = f(first);
    }
  }
  return left;
}
