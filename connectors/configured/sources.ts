import type { FillSourceConfig, KafkaConnectionConfig, SourceConfig } from "../../src/config/connectors.js";
import { quotedSymbols } from "../../src/definition/market-setup.js";
import type { Log, Source } from "../../src/pipeline/ports.js";
import { type TradeMessage, tradeCodec } from "../../src/portfolio/trade-codec.js";
import { fillsSource } from "../files/fills.js";
import { openPriceFile } from "../files/prices.js";
import { fixCodec } from "../fix/codec.js";
import { kafkaSource } from "../kafka/source.js";
import { resolvePems } from "../kafka/tls.js";
import { websocketSource } from "../websocket/source.js";
import { websocketTicks } from "../websocket/ticks.js";
import { adjustPrices } from "./adjusted-prices.js";
import type { LoadedConfig } from "./config-file.js";
import { filedFills } from "./filed-fills.js";
import { priceSource } from "./files.js";
import { fillTopicCodec, tickTopicCodec } from "./topic-codecs.js";

export interface Sources {
  readonly sources: Source[];
  readonly fills: Source<TradeMessage[]>[];
}

/** Nothing connects until the monitor opens it, but files are read through, so that their faults show now. */
export async function sourcesOf(loaded: LoadedConfig, log: Log): Promise<Sources> {
  const { config } = loaded;
  const names = distinct([...config.sources, ...config.fills].map(nameOf));
  return {
    sources: await Promise.all(
      config.sources.map((source, i) => tickSource({ ...source, name: names[i] }, loaded, log)),
    ),
    fills: await Promise.all(
      config.fills.map(async (source, i) => ({
        ...(await fillSource({ ...source, name: names[config.sources.length + i] }, loaded, log)),
        portfolios: source.portfolios,
      })),
    ),
  };
}

async function tickSource(source: SourceConfig & { name: string }, loaded: LoadedConfig, log: Log): Promise<Source> {
  if (source.type === "file") {
    const file = await openPriceFile(loaded.resolve(source.path), { ...loaded.config.fileFormat, ...source });
    const { files, notes } = adjustPrices([file], loaded.definition, "feed");
    for (const note of notes()) log.warn(note);
    return priceSource(source.name, files, loaded.definition);
  }
  if (source.type === "websocket") return websocketTicks(source, quotedSymbols(loaded.definition));
  return kafkaSource(withTlsPaths(source, loaded), tickTopicCodec(source, loaded, log), log);
}

async function fillSource(
  source: FillSourceConfig & { name: string },
  loaded: LoadedConfig,
  log: Log,
): Promise<Source<TradeMessage[]>> {
  if (source.type === "file") {
    const { messages, notes } = await filedFills(loaded.resolve(source.path), loaded, loaded.config.fileFormat, source);
    for (const note of notes) log.warn(note);
    return fillsSource(source.name, messages);
  }
  if (source.type === "kafka")
    return kafkaSource(withTlsPaths(source, loaded), fillTopicCodec(source, loaded, log), log);
  const codec =
    source.format === "fix" ? fixCodec(source.fix, source.maxMessageBytes) : tradeCodec(source.maxMessageBytes);
  return websocketSource(source, codec);
}

/** Also those of `sasl`. */
export function withTlsPaths<T extends KafkaConnectionConfig>(connection: T, { resolve }: LoadedConfig): T {
  const { tls, sasl } = connection;
  return {
    ...connection,
    ...(typeof tls === "object" && { tls: resolvePems(tls, resolve) }),
    ...(sasl?.mechanism === "oauthbearer" && {
      sasl: {
        ...sasl,
        tls: sasl.tls && resolvePems(sasl.tls, resolve),
        tokenFile: sasl.tokenFile && resolve(sasl.tokenFile),
      },
    }),
  };
}

/** An address's path and query may hold a token, so only its host is used. */
function nameOf(source: SourceConfig | FillSourceConfig): string {
  if (source.name !== undefined) return source.name;
  if (source.type !== "websocket") return `${source.type}:${source.type === "kafka" ? source.topic : source.path}`;
  const venue = "venue" in source ? source.venue : undefined;
  return `websocket:${venue ?? (source.url && new URL(source.url).host)}`;
}

/** Numbers the second and later uses of a name. */
export function distinct(names: readonly string[]): string[] {
  return names.map((name, i) => {
    const earlier = names.slice(0, i).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}#${earlier + 1}`;
  });
}
