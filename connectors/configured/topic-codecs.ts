import type { FillSourceConfig, SourceConfig } from "../../src/config/connectors.js";
import type { BinaryFormatConfig } from "../../src/config/record-format.js";
import type { TickBatch } from "../../src/market/ticks.js";
import type { Log } from "../../src/pipeline/ports.js";
import type { TradeMessage } from "../../src/portfolio/trade-codec.js";
import { topicCodec } from "../confluent/codecs.js";
import { fillContents, tickContents } from "../confluent/contents.js";
import { fixCodec } from "../fix/codec.js";
import type { RecordCodec } from "../kafka/record-codec.js";
import { resolvePems } from "../kafka/tls.js";
import type { LoadedConfig } from "./config-file.js";

type OfKafka<Config> = Extract<Config, { type: "kafka" }>;
type Paths = Pick<LoadedConfig, "resolve">;

export function tickTopicCodec(source: OfKafka<SourceConfig>, paths: Paths, log: Log): RecordCodec<TickBatch> {
  return topicCodec(withSchemaPaths(source, paths), tickContents(source), log);
}

export function fillTopicCodec(source: OfKafka<FillSourceConfig>, paths: Paths, log: Log): RecordCodec<TradeMessage[]> {
  const { format } = source;
  if (format === "fix") return fixCodec(source.fix, source.maxMessageBytes);
  const topic = withSchemaPaths({ ...source, format }, paths);
  return topicCodec(topic, fillContents(topic), log);
}

function withSchemaPaths<T extends BinaryFormatConfig>(source: T, { resolve }: Paths): T {
  const { schemaRegistry: registry, schemaFiles = {} } = source;
  return {
    ...source,
    schemaRegistry: registry && { ...registry, tls: registry.tls && resolvePems(registry.tls, resolve) },
    schemaFiles: Object.fromEntries(Object.entries(schemaFiles).map(([id, files]) => [id, files.map(resolve)])),
  };
}
