const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The nth of a sequence in [0, 1), any stretch of which is spread evenly. */
export function goldenPoint(n: number): number {
  return (n * GOLDEN_RATIO) % 1;
}
