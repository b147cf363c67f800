import { openPriceFile } from "../../connectors/files/prices.js";
import type { Definition } from "../../src/definition/definition.js";
import { setUpMarket } from "../../src/definition/market-setup.js";
import type { FeedMessage } from "../../src/market/feed.js";
import type { TickBatch } from "../../src/market/ticks.js";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../src/market/time.js";
import { acknowledged } from "../../src/pipeline/acknowledged.js";
import type { Source } from "../../src/pipeline/ports.js";
import { examplePath } from "../input/examples.js";
import { SimulatedMarket } from "./simulated-market.js";

export interface DemoScript {
  /** A file in `examples`. */
  readonly config: string;
  readonly banner: string;
  /** The event time that passes in one second. */
  readonly speed: number;
  cast(
    definition: Definition,
  ): Promise<{ history?: () => Promise<Source>; live: AsyncIterable<TickBatch> | Iterable<TickBatch> }>;
}

export const ECB_DEMO: DemoScript = {
  config: "ecb.yaml",
  banner:
    "Real euro reference rates (source: European Central Bank), a day a second from 2 January 2015. Watch 15 January.",
  speed: DAY_MS / SECOND_MS,
  cast: async () => ({
    live: (await openPriceFile(examplePath("ecb-2015-2020.csv"))).batches((midnightMs) => midnightMs + DAY_MS / 2),
  }),
};

const SIMULATED_START_MS = Date.UTC(2025, 0, 13);
const HISTORY_BARS = 30 * 78 + 6;
const SHOCK = { bar: 14, sigmas: -25 };
const LIVE_BARS = 20_000;

export const SIMULATED_DEMO: DemoScript = {
  config: "simulated-desk.yaml",
  banner:
    "SIMULATED prices of invented stocks, options and bonds, a five-minute bar a second. A scripted shock comes after about 15 seconds.",
  speed: (5 * MINUTE_MS) / SECOND_MS,
  async cast(definition) {
    const market = new SimulatedMarket(setUpMarket(definition).grid, SIMULATED_START_MS);
    const past = Array.from({ length: HISTORY_BARS }, () => market.nextBar());
    const source = "history";
    const open: Source["open"] = (signal) =>
      acknowledged<FeedMessage>(async (emit) => {
        await emit({ kind: "connected", source, partitions: [0] });
        for (const batch of past) await emit({ kind: "batch", source, partition: 0, batch, backlog: true });
        await emit({ kind: "ended", source, partition: 0 });
      }, signal);
    function* live(): Generator<TickBatch> {
      for (let bar = 0; bar < LIVE_BARS; bar++) yield market.nextBar(bar === SHOCK.bar ? SHOCK.sigmas : 0);
    }
    return { history: async () => ({ name: source, open }), live: live() };
  },
};
