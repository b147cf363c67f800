import { setTimeout as sleep } from "node:timers/promises";
import { encodeTick } from "../../market/tick-codec.js";
import type { TickBatch } from "../../market/ticks.js";

export interface EncodedTick {
  readonly key: string;
  readonly value: string;
}

const MAX_TICKS_AT_ONCE = 1000;
const SHORTEST_WAIT_MS = 2;

/**
 * Yields ticks in groups, each when its time has come.
 * @param speed How many times faster than they happened; infinite for no waiting.
 * @param longestWaitMs A night or a weekend is cut to this.
 */
export async function* paced(
  batches: AsyncIterable<TickBatch> | Iterable<TickBatch>,
  speed: number,
  longestWaitMs: number,
  signal: AbortSignal,
): AsyncGenerator<EncodedTick[]> {
  let group: EncodedTick[] = [];
  let lastMs: number | undefined;
  let dueMs = performance.now();
  for await (const batch of batches) {
    for (let i = 0; i < batch.length && !signal.aborted; i++) {
      const timeMs = batch.timesMs[i];
      const gapMs = Math.min(Math.max(0, timeMs - (lastMs ?? timeMs)) / speed, longestWaitMs);
      lastMs = timeMs;
      dueMs += gapMs;
      const mustWait = gapMs > 0 && dueMs - performance.now() > SHORTEST_WAIT_MS;
      if (group.length === MAX_TICKS_AT_ONCE || (mustWait && group.length > 0)) {
        yield group;
        group = [];
      }
      if (mustWait) await sleep(Math.max(0, dueMs - performance.now()), undefined, { signal }).catch(() => undefined);
      group.push({ key: batch.symbols[i], value: encodeTick(batch, i) });
    }
    if (signal.aborted) return;
  }
  if (group.length > 0) yield group;
}

export function asJsonArray(ticks: readonly EncodedTick[]): string {
  return `[${ticks.map(({ value }) => value).join(",")}]`;
}
