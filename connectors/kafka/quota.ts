import type { Log } from "../../src/pipeline/ports.js";

const WARN_EVERY_MS = 60_000;

/** Says in the log, at most once a minute, that a broker's quota is holding requests back. */
export function quotaWarner(brokers: readonly string[], log: Log): (forMs: number) => void {
  let warnedMs = Number.NEGATIVE_INFINITY;
  return (forMs) => {
    if (performance.now() - warnedMs < WARN_EVERY_MS) return;
    warnedMs = performance.now();
    log.warn(
      `A quota of Kafka at ${brokers.join(",")} holds requests back for ${Math.ceil(forMs / 1000)} s; ` +
        "if that goes on, raise the quota of this user or of client id tailwatch",
    );
  };
}
