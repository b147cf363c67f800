import type { Connection } from "./connections.js";

/** A broker that enforces a quota says how long to hold the next request back. kafkajs obeys, and tells nobody. */
export function reportThrottling({ requestQueue: queue }: Connection, report: (forMs: number) => void): void {
  const throttle = queue.maybeThrottle.bind(queue);
  queue.maybeThrottle = (forMs): void => {
    if (forMs && forMs > 0) report(forMs);
    throttle(forMs);
  };
}
