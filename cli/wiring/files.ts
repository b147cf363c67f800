import { fillsFileSource } from "../../connectors/files/fills.js";
import { openPriceFile, type PriceFile } from "../../connectors/files/prices.js";
import type { FileFormat } from "../../src/config/connectors.js";
import type { Definition } from "../../src/engine/definition.js";
import { setUpMarket } from "../../src/engine/market-setup.js";
import type { Source } from "../../src/pipeline/ports.js";
import type { TradeMessage } from "../../src/portfolio/trade-codec.js";
import type { LoadedConfig } from "../config-file.js";
import { priceSource } from "../price-files.js";

/** Undefined for a config without history. */
export function historyOf({ config, definition, resolve }: LoadedConfig): (() => Promise<Source>) | undefined {
  const { history, fileFormat } = config;
  if (!history) return undefined;
  return async () => {
    const files: PriceFile[] = [];
    for (const { path, ...format } of history)
      files.push(await openPriceFile(resolve(path), { ...fileFormat, ...format }));
    return priceSource("history", files, definition);
  };
}

/** @param ofPrices Lends its way of writing times and numbers, but not its columns. */
export function fillsFromFile(
  name: string,
  path: string,
  definition: Definition,
  ofPrices: FileFormat,
  own: FileFormat = {},
): Promise<Source<TradeMessage[]>> {
  const { grid } = setUpMarket(definition);
  const { timezone, dateOrder, decimal, encoding } = ofPrices;
  return fillsFileSource(name, path, { timezone, dateOrder, decimal, encoding, ...own }, (midnightMs) =>
    grid.placeDate(midnightMs),
  );
}
