/** Welford's sums, which keep their digits where sums of squares would cancel. */
export interface RunningMean {
  count: number;
  mean: number;
  squaredDeviations: number;
}

export function emptyMean(): RunningMean {
  return { count: 0, mean: 0, squaredDeviations: 0 };
}

export function addToMean(running: RunningMean, value: number): void {
  const step = value - running.mean;
  running.mean += step / ++running.count;
  running.squaredDeviations += step * (value - running.mean);
}

/** With divisor n − 1, and 0 for fewer than two values. */
export function varianceOf({ count, squaredDeviations }: RunningMean): number {
  return count < 2 ? 0 : squaredDeviations / (count - 1);
}
