import { stat } from "node:fs/promises";
import type { Definition } from "../../src/definition/definition.js";
import { setUpMarket } from "../../src/definition/market-setup.js";
import { InputError } from "../../src/errors.js";
import { DAY_MS, formatDuration } from "../../src/market/time.js";
import type { Source } from "../../src/pipeline/ports.js";
import type { Origins } from "../../src/pipeline/recovery/beginning.js";
import { openPriceFiles } from "../files/price-files.js";
import type { PriceFile } from "../files/prices.js";
import { fileSource } from "../files/source.js";
import { adjustPrices } from "./adjusted-prices.js";
import type { LoadedConfig } from "./config-file.js";

/**
 * Undefined for a config without history.
 * @param tell Gets all that a user must be told of the files, once they are read.
 */
export function historyOf(
  { config, definition, resolve }: LoadedConfig,
  tell?: (note: string) => void,
): Origins["history"] {
  const { history, fileFormat } = config;
  if (!history) return undefined;
  const entries = history.map((entry) => ({ ...entry, path: resolve(entry.path) }));
  return async (afterMs) => {
    const isOlder =
      afterMs !== undefined && (await Promise.all(entries.map(({ path }) => wasWrittenBy(path, afterMs))));
    if (isOlder && !isOlder.includes(false)) return undefined;
    // Bars that were missed go on from the stored prices and quantities, as a feed's would have.
    const use = afterMs === undefined ? "past" : "feed";
    const { files, notes } = adjustPrices(await openPriceFiles(entries, fileFormat), definition, use);
    for (const note of notes(afterMs)) tell?.(note);
    return priceSource("history", files, definition);
  };
}

/** Such a file holds no later price, and need not be read to find that out. */
async function wasWrittenBy(path: string, timeMs: number): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return stats?.isFile() === true && Math.max(stats.mtimeMs, stats.ctimeMs) <= timeMs;
}

export function priceSource(
  name: string,
  files: readonly PriceFile[],
  definition: Definition,
  onProgress?: (ticks: number) => void,
): Source {
  const { grid } = setUpMarket(definition);
  for (const { path, dateOnly, layout, spacingMs = 0 } of files) {
    const rowMs = dateOnly ? DAY_MS : layout === "bars" ? Math.min(spacingMs, DAY_MS) : 0;
    if (rowMs > grid.barMs)
      throw new InputError(
        `its prices are ${formatDuration(rowMs)} apart, too far for bars of ${formatDuration(grid.barMs)}`,
        { file: path },
      );
  }
  return fileSource(name, files, { placeDate: (midnightMs) => grid.placeDate(midnightMs), onProgress });
}
