import { heap, type Resident } from "./heap.js";
import { kernels } from "./instance.js";

/** out = Σ weightₖ·rowₖ, added in the order given. The rows are as long as `out`. */
export function combineRows(rows: readonly Resident[], weights: ArrayLike<number>, out: Float64Array): Float64Array {
  const count = rows.length;
  heap.begin();
  for (const row of rows) row.settle();
  const addresses = heap.allot(count);
  const factors = heap.allot(count);
  const total = heap.allot(out.length);
  const { words, doubles } = heap;
  for (let k = 0; k < count; k++) {
    words[addresses / 4 + k] = rows[k].address;
    doubles[factors / 8 + k] = weights[k];
  }
  kernels.combineRows(addresses, factors, count, out.byteLength, total);
  out.set(heap.view(total, out.length));
  return out;
}
