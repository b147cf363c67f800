import { InputError } from "../../src/errors.js";
import { formatDate, formatTime } from "../../src/market/time.js";
import { mergedBatches } from "./merge.js";
import type { PriceFile } from "./prices.js";

/** One close that two programs have printed may differ by this share. */
const ROUNDING = 1e-6;

/** Files that are adjusted differently would otherwise be spliced, and the step between them taken for a return. */
export async function requireAgreement(files: readonly PriceFile[]): Promise<void> {
  const closes = files.filter(({ layout }) => layout !== "ticks");
  const barOf = ({ dateOnly, spacingMs }: PriceFile): string => (dateOnly ? "date" : `${spacingMs}`);
  for (const bar of new Set(closes.map(barOf))) {
    const alike = closes.filter((file) => barOf(file) === bar);
    if (overlap(alike)) await compareCloses(alike);
  }
}

function overlap(files: readonly PriceFile[]): boolean {
  const reachedMs = new Map<string, number>();
  const ranges = files.flatMap(({ symbols }) => symbols).sort((a, b) => a.first.timeMs - b.first.timeMs);
  for (const { symbol, first, last } of ranges) {
    if (first.timeMs <= (reachedMs.get(symbol) ?? Number.NEGATIVE_INFINITY)) return true;
    reachedMs.set(symbol, last.timeMs);
  }
  return false;
}

async function compareCloses(files: readonly PriceFile[]): Promise<void> {
  const latest = new Map<string, { timeMs: number; price: number }>();
  for await (const { symbols, timesMs, bids: prices } of mergedBatches(files)) {
    for (const [i, symbol] of symbols.entries()) {
      const [before, timeMs, price] = [latest.get(symbol), timesMs[i], prices[i]];
      latest.set(symbol, { timeMs, price });
      if (before?.timeMs !== timeMs || Math.abs(price - before.price) <= ROUNDING * Math.abs(price)) continue;
      const holders = files.filter((file) =>
        file.symbols.some((own) => own.symbol === symbol && own.first.timeMs <= timeMs && timeMs <= own.last.timeMs),
      );
      const time = (files[0].dateOnly ? formatDate : formatTime)(timeMs);
      throw new InputError(
        `${symbol} has two closes for ${time}, ${before.price} and ${price}; check that the files are adjusted alike, or cut the overlap from one`,
        { file: holders.map(({ path }) => path).join(", ") },
      );
    }
  }
}
