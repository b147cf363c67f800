import { InputError } from "../../../src/errors.js";
import { emptyBatch, type LinedBatch } from "./row-reader.js";
import type { Skips } from "./skips.js";

/** Drops a close that repeats its symbol's last one, and refuses one that contradicts it. */
export async function* withoutRepeats(
  batches: AsyncIterable<LinedBatch> | Iterable<LinedBatch>,
  file: string,
  skips: Skips,
): AsyncGenerator<LinedBatch> {
  const latest = new Map<string, { timeMs: number; price: number; line: number }>();
  for await (const { batch, lines } of batches) {
    const kept = emptyBatch(true);
    for (let i = 0; i < batch.length; i++) {
      const close = { timeMs: batch.timesMs[i], price: batch.price(i), line: lines[i] };
      const last = latest.get(batch.symbols[i]);
      if (last?.timeMs !== close.timeMs) {
        latest.set(batch.symbols[i], close);
        kept.batch.addFrom(batch, i);
        kept.lines.push(close.line);
      } else if (last.price === close.price) {
        skips.add("repeated row", close.line);
      } else {
        const cause = `${batch.symbols[i]} has two closes for one time: ${close.price} here and ${last.price} on line ${last.line}`;
        throw new InputError(`${cause}; remove one`, { file, line: close.line });
      }
    }
    yield kept;
  }
}
