import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { z } from "zod";
import { adjustPrices } from "../../connectors/configured/adjusted-prices.js";
import { mergedBatches } from "../../connectors/files/merge.js";
import { openPriceFiles } from "../../connectors/files/price-files.js";
import { startFeedServer } from "../../connectors/websocket/feed-server.js";
import { duration } from "../../src/config-values.js";
import { InputError } from "../../src/errors.js";
import { BarGrid } from "../../src/market/hours/bar-grid.js";
import { Calendar } from "../../src/market/hours/calendar.js";
import { type CalendarName, NAMED_CALENDARS } from "../../src/market/hours/named-calendars.js";
import { DAY_MS, SECOND_MS } from "../../src/market/time.js";
import { asJsonArray, type EncodedTick, paced } from "../../src/pipeline/input/pace.js";
import type { Log } from "../../src/pipeline/ports.js";
import { addFileOptions, fileFormatOf } from "../input/file-options.js";
import { parsedBy, sessionOption, settingsOfOptions } from "../input/options.js";
import { createLog } from "../output/log.js";
import { stopSignal } from "../wiring/signals.js";

interface FeedOptions {
  readonly to: string;
  readonly speed?: number;
  readonly partitions: number;
  readonly linger?: number;
  readonly session: CalendarName;
}

interface Outlet {
  send(ticks: readonly EncodedTick[]): Promise<void>;
  close(): Promise<void>;
}

const LONGEST_WAIT_MS = 10 * SECOND_MS;
const DEFAULT_LINGER_MS = 15 * SECOND_MS;

export function feedCommand(): Command {
  const command = new Command("feed")
    .description("play files as a live feed")
    .argument("<files...>", "ticks, bars or wide prices")
    .requiredOption("--to <address>", "ws://HOST:PORT to listen on, or kafka://HOST:PORT/TOPIC to write to")
    .option(
      "--speed <times>",
      "how much faster than real time (default, or 0: as fast as the reader takes it)",
      parsedBy(z.number().min(0)),
    )
    .option("--partitions <count>", "of a topic that does not exist yet", parsedBy(z.int().min(1).max(1000)), 3)
    .option(
      "--linger <duration>",
      "how long a WebSocket stays open at the end, so that the last bar can close (default: 15s)",
      parsedBy(duration),
    )
    .addOption(sessionOption());
  return addFileOptions(command).action(feed);
}

async function feed(paths: string[], options: FeedOptions): Promise<void> {
  const log = createLog(true);
  const address = URL.canParse(options.to) ? new URL(options.to) : undefined;
  const isKafka = address?.protocol === "kafka:" && address.port !== "" && /^\/[\w.-]+$/.test(address.pathname);
  if (!address || !(isKafka || address.protocol === "ws:"))
    throw new InputError("--to: expected ws://HOST:PORT or kafka://HOST:PORT/TOPIC");
  const { definition } = settingsOfOptions({ bar: "1d", session: options.session, portfolios: { none: {} } });
  const { files, notes } = adjustPrices(await openPriceFiles(paths, fileFormatOf(options)), definition, "feed", true);
  for (const note of notes()) log.warn(note);
  const grid = new BarGrid(DAY_MS, new Calendar(NAMED_CALENDARS[options.session]));
  const signal = stopSignal();
  const outlet = await (isKafka ? kafkaOutlet(address, options, log) : websocketOutlet(address, options, signal, log));
  let sent = 0;
  try {
    for await (const ticks of paced(
      mergedBatches(files, (midnightMs) => grid.placeDate(midnightMs)),
      options.speed || Number.POSITIVE_INFINITY,
      LONGEST_WAIT_MS,
      signal,
    )) {
      await outlet.send(ticks);
      sent += ticks.length;
    }
    log.info(`Sent ${sent.toLocaleString("en-US")} ticks`);
  } finally {
    await outlet.close();
  }
}

async function websocketOutlet(
  { hostname, port }: URL,
  { linger = DEFAULT_LINGER_MS }: FeedOptions,
  signal: AbortSignal,
  log: Log,
): Promise<Outlet> {
  const server = await startFeedServer(hostname.replace(/^\[|\]$/g, ""), Number(port || 80));
  signal.addEventListener("abort", server.close);
  log.info(`Waiting for a listener on ws://${hostname}:${server.port}`);
  await server.listener();
  return {
    send: (ticks) => server.send(asJsonArray(ticks)),
    close: () => sleep(linger, undefined, { signal }).then(server.close, server.close),
  };
}

async function kafkaOutlet({ host, pathname }: URL, { partitions }: FeedOptions, log: Log): Promise<Outlet> {
  const { ensureTopic, kafkaPublisher } = await import("../../connectors/kafka/sink.js");
  const connection = { brokers: [host], topic: pathname.slice(1) };
  await ensureTopic(connection, partitions, log);
  return kafkaPublisher(connection, log);
}
