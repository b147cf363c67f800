import type { Connection } from "./connections.js";

/** kafkajs looks at an empty request queue every millisecond. Queueing a request schedules a look of its own. */
export function stopIdlePolling({ requestQueue: queue }: Connection): void {
  const schedule = queue.scheduleCheckPendingRequests.bind(queue);
  queue.scheduleCheckPendingRequests = (): void => {
    if (queue.pending.length > 0) schedule();
  };
}
