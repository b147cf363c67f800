import { Command } from "commander";
import { z } from "zod";
import { loadConfig } from "../../connectors/configured/config-file.js";
import { type FeedServer, startFeedServer } from "../../connectors/websocket/feed-server.js";
import { websocketSource } from "../../src/config/connectors.js";
import { messageOf } from "../../src/errors.js";
import { SECOND_MS } from "../../src/market/time.js";
import { asJsonArray, type EncodedTick, paced } from "../../src/pipeline/input/pace.js";
import { narrate } from "../demo/narrate.js";
import { ECB_DEMO, SIMULATED_DEMO } from "../demo/scripts.js";
import { examplePath } from "../input/examples.js";
import { parsedBy } from "../input/options.js";
import { createLog } from "../output/log.js";
import { printLine } from "../output/print.js";
import { stopSignal } from "../wiring/signals.js";

interface DemoOptions {
  readonly simulated?: boolean;
  readonly port?: number;
  readonly speed: number;
}

export function demoCommand(): Command {
  return new Command("demo")
    .description("run the whole monitor on real ECB exchange rates, with no config")
    .option("--simulated", "an intraday desk on simulated prices instead")
    .option("--port <number>", "of the HTTP server (default: 9464)", parsedBy(z.int().min(0).max(65_535)))
    .option("--speed <bars>", "bars a second", parsedBy(z.number().positive()), 1)
    .action(demo);
}

async function demo({ simulated, port, speed }: DemoOptions): Promise<void> {
  const log = createLog(true, "warn");
  const signal = stopSignal();
  const script = simulated ? SIMULATED_DEMO : ECB_DEMO;
  const loaded = await loadConfig(examplePath(script.config));
  const { history, live } = await script.cast(loaded.definition);
  const { serve } = await import("../wiring/serve.js");
  const feed = await startFeedServer("127.0.0.1", 0);
  const sources = [
    websocketSource.parse({
      type: "websocket",
      name: simulated ? "simulated" : "ecb",
      url: `ws://127.0.0.1:${feed.port}`,
    }),
  ];
  const server = { ...loaded.config.server, port: port ?? loaded.config.server.port };
  const stop = new AbortController();
  play(feed, paced(live, script.speed * speed, SECOND_MS / speed, stop.signal)).catch((error: unknown) =>
    log.error(messageOf(error)),
  );
  try {
    await serve(
      { ...loaded, config: { ...loaded.config, sources, server } },
      {
        log,
        signal,
        history,
        onListening(monitor, url) {
          printLine(
            `${script.banner}\nOpen the console at ${url}/\nMetrics are at ${url}/metrics. Ctrl-C stops the demo.\n`,
          );
          monitor.steps$.subscribe(({ events }) => narrate(events, loaded.definition));
        },
      },
    );
  } finally {
    stop.abort();
    await feed.close();
  }
}

async function play(feed: FeedServer, groups: AsyncIterable<EncodedTick[]>): Promise<void> {
  await feed.listener();
  for await (const ticks of groups) await feed.send(asJsonArray(ticks));
}
