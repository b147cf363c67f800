// All that the simulator takes from the product. `simulate:faults` points it at a copy with a fault put back.
import { pathToFileURL } from "node:url";

const dist = process.env.TAILWATCH_DIST
  ? pathToFileURL(`${process.env.TAILWATCH_DIST}/`)
  : new URL("../../../dist/", import.meta.url);
const load = (path) => import(new URL(path, dist));

export const { Database } = await load("connectors/sqlite/database.js");
export const { SqliteStore } = await load("connectors/sqlite/store.js");
export const { settingsOf } = await load("src/config/load.js");
export const { runFit } = await load("src/figures/refit.js");
export const { fieldCodec } = await load("src/market/scan/tick-scanner.js");
export const { TickBatch } = await load("src/market/ticks.js");
export const { acknowledged } = await load("src/pipeline/acknowledged.js");
export const { Monitor } = await load("src/pipeline/monitor.js");
export const { readTrade, tradeCodec } = await load("src/portfolio/trade-codec.js");
