import { heap } from "./heap.js";
import { kernels } from "./instance.js";

/** Beyond this many candidates a general sort is faster than counting ranks. */
const MAX_RANKED = 256;

/** The largest `count` values in descending order, or all NaN if any value is. Valid until the next kernel runs. */
export function selectLargest(sample: Float64Array, count: number): Float64Array {
  const { length } = sample;
  const hands = 8 * Math.ceil(count / 4);
  heap.begin();
  const values = heap.put(sample);
  const candidates = heap.allot(length + 3);
  const sorted = heap.allot(length);
  const floor = hands < length ? kernels.leadersFloor(values, length, count, sorted, hands) : Number.NEGATIVE_INFINITY;
  const found = kernels.gatherAbove(values, length, floor, candidates);
  const largest = heap.view(sorted, count);
  if (found < 0) return largest.fill(Number.NaN);
  if (found <= MAX_RANKED) kernels.sortByRank(candidates, found, sorted);
  else heap.write(sorted, heap.view(candidates, found).sort().reverse());
  // At least `count` values reach the floor, so any that are still missing are equal to it.
  return found < count ? largest.fill(floor, found) : largest;
}
