import type { SinkConfig } from "../../src/config/sinks.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { DeadLetter } from "../../src/pipeline/counters.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import { alertmanagerSink } from "../alertmanager/sink.js";
import { fileSink } from "../files/sink.js";
import { eventKey, kafkaSink } from "../kafka/sink.js";
import { slackSink } from "../slack/sink.js";
import { webhookSink } from "../webhook/sink.js";
import type { LoadedConfig } from "./config-file.js";
import { distinct, withTlsPaths } from "./sources.js";

export async function sinksOf(loaded: LoadedConfig, log: Log): Promise<Sink<MonitorEvent>[]> {
  const sinks = await Promise.all(loaded.config.sinks.map((config) => eventSink(config, loaded, log)));
  const names = distinct(sinks.map(({ name }) => name));
  return sinks.map((sink, i) => ({ ...sink, name: names[i] }));
}

export async function deadLetterOf(loaded: LoadedConfig, log: Log): Promise<Sink<DeadLetter> | undefined> {
  const config = loaded.config.deadLetter;
  if (!config) return undefined;
  const sink =
    config.type === "file"
      ? await fileSink<DeadLetter>(loaded.resolve(config.path), "append", log)
      : kafkaSink<DeadLetter>(withTlsPaths(config, loaded), ({ reason }) => reason, log);
  return { ...sink, name: "dead-letter" };
}

async function eventSink(config: SinkConfig, loaded: LoadedConfig, log: Log): Promise<Sink<MonitorEvent>> {
  switch (config.type) {
    case "file":
      // Named by the path as written, so that the folder can be moved.
      return { ...(await fileSink(loaded.resolve(config.path), "append", log)), name: `file:${config.path}` };
    case "kafka":
      return kafkaSink(withTlsPaths(config, loaded), eventKey, log);
    case "alertmanager":
      return alertmanagerSink(config, log);
    case "webhook":
      return webhookSink(config, log);
    case "slack":
      return slackSink(config);
  }
}
