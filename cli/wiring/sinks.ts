import { fileSink } from "../../connectors/files/sink.js";
import { kafkaSink } from "../../connectors/kafka/sink.js";
import type { SinkConfig } from "../../src/config/sinks.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import type { DeadLetter } from "../../src/pipeline/tally.js";
import type { LoadedConfig } from "../config-file.js";
import { distinct, withTlsPaths } from "./sources.js";

export async function sinksOf(loaded: LoadedConfig, log: Log): Promise<Sink<MonitorEvent>[]> {
  const { sinks } = loaded.config;
  const names = distinct(sinks.map(nameOf));
  return Promise.all(sinks.map(async (config, i) => named(await eventSink(config, loaded, log), names[i])));
}

export async function deadLetterOf(loaded: LoadedConfig, log: Log): Promise<Sink<DeadLetter> | undefined> {
  const config = loaded.config.deadLetter;
  if (!config) return undefined;
  const sink =
    config.type === "file"
      ? await fileSink<DeadLetter>(loaded.resolve(config.path), "append")
      : kafkaSink<DeadLetter>(withTlsPaths(config, loaded), ({ reason }) => reason, log);
  return named(sink, "dead-letter");
}

async function eventSink(config: SinkConfig, loaded: LoadedConfig, log: Log): Promise<Sink<MonitorEvent>> {
  switch (config.type) {
    case "file":
      return fileSink(loaded.resolve(config.path), "append");
    case "kafka":
      return kafkaSink(withTlsPaths(config, loaded), (event) => event.portfolio ?? "tailwatch", log);
  }
}

function nameOf(config: SinkConfig): string {
  return `${config.type}:${config.type === "file" ? config.path : config.topic}`;
}

function named<T extends object>(sink: Sink<T>, name: string): Sink<T> {
  return { name, alertsOnly: sink.alertsOnly, write: (records) => sink.write(records), close: () => sink.close() };
}
