import type { AlertmanagerSinkConfig } from "../../src/config/sinks.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import { Board } from "./board.js";
import { Replica } from "./replica.js";

/** How often to look for resends, holds that have ended, and replicas that have come back. */
const REVIEW_MS = 1000;

/** A write is confirmed once one replica has it. The others are brought up to date in the background. */
export function alertmanagerSink(config: AlertmanagerSinkConfig, log: Log): Sink<MonitorEvent> {
  const board = new Board(config);
  const replicas = config.url.map((url) => new Replica(url, board, config, log));
  const update = (): Promise<void>[] => replicas.map((replica) => replica.update());
  // Each replica logs and keeps its own failure.
  const review = setInterval(() => Promise.allSettled(update()), Math.min(REVIEW_MS, config.resendEvery)).unref();
  let isRetry = false;
  return {
    name: config.name === undefined ? "alertmanager" : `alertmanager:${config.name}`,
    alertsOnly: true,
    resume(incidents): void {
      for (const { alert, isEscalated } of incidents)
        board.enter({ ...alert, escalated: isEscalated || undefined }, Date.now());
    },
    async write(events): Promise<void> {
      if (!isRetry) for (const event of events) if (event.type === "alert") board.enter(event, Date.now());
      isRetry = true;
      await Promise.any(update()).catch(({ errors }: AggregateError) => {
        throw new AggregateError(errors, "");
      });
      isRetry = false;
    },
    health: () => ({ fault: replicas.find(({ fault }) => fault !== undefined)?.fault }),
    async close(): Promise<void> {
      clearInterval(review);
      for (const replica of replicas) replica.close();
    },
  };
}
