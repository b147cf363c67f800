import type { TickBatch } from "../../../src/market/ticks.js";
import { DAY_MS } from "../../../src/market/time.js";
import { remembered } from "../../../src/math/remembered.js";
import type { PlaceDate, PriceFile } from "../prices.js";

/** A symbol's prices before a time become price × scale + shift. */
export interface Restatement {
  readonly symbol: string;
  readonly beforeMs: number;
  readonly scale: number;
  readonly shift: number;
}

/** The file with its earlier prices in the terms of its latest, which stay as they are. */
export function restated(file: PriceFile, restatements: readonly Restatement[]): PriceFile {
  if (restatements.length === 0) return file;
  return {
    ...file,
    async *batches(placeDate: PlaceDate = (midnightMs) => midnightMs): AsyncGenerator<TickBatch> {
      const placed = (timeMs: number): number =>
        file.dateOnly ? placeDate(Math.floor(timeMs / DAY_MS) * DAY_MS) : timeMs;
      const bySymbol = accumulated(restatements.map((one) => ({ ...one, beforeMs: placed(one.beforeMs) })));
      for await (const batch of file.batches(placeDate)) {
        for (let i = 0; i < batch.length; i++) {
          const own = bySymbol.get(batch.symbols[i])?.findLast(({ beforeMs }) => batch.timesMs[i] < beforeMs);
          if (!own) continue;
          batch.bids[i] = batch.bids[i] * own.scale + own.shift;
          batch.asks[i] = batch.asks[i] * own.scale + own.shift;
        }
        yield batch;
      }
    },
  };
}

/** By symbol and latest first, each with all the later ones in it. */
function accumulated(restatements: readonly Restatement[]): Map<string, Restatement[]> {
  const bySymbol = new Map<string, Restatement[]>();
  for (const one of restatements.toSorted((a, b) => b.beforeMs - a.beforeMs)) {
    const own = remembered(bySymbol, one.symbol, () => []);
    const { scale = 1, shift = 0 } = own.at(-1) ?? {};
    own.push({ ...one, scale: one.scale * scale, shift: one.shift * scale + shift });
  }
  return bySymbol;
}
