import type { WebhookSinkConfig } from "../../src/config/sinks.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import { Endpoint, StatusError } from "./endpoint.js";
import { resumingWrite } from "./resuming.js";
import { signedHeaders } from "./signature.js";

/** These blame the one event. 400 is not among them, as many receivers answer it to a wrong secret. */
const REFUSES_EVENT = [413, 422];

/** Posts each event by itself, so that its `webhook-id` does not depend on how events were batched. */
export function webhookSink(config: WebhookSinkConfig, log: Log): Sink<MonitorEvent> {
  const endpoint = new Endpoint(new URL(config.url), config);
  const name = `webhook:${config.name ?? endpoint.host}`;
  let refused = 0;
  const send = async (event: MonitorEvent): Promise<void> => {
    const body = JSON.stringify(event);
    try {
      await endpoint.post(body, () => signedHeaders(event.id, body, config.secret));
    } catch (error) {
      if (!(error instanceof StatusError && REFUSES_EVENT.includes(error.status))) throw error;
      refused++;
      log.error(`Sink ${name} gave up on an event, because ${error.message}: ${body}`);
    }
  };
  return {
    name,
    alertsOnly: config.events === "alerts",
    write: resumingWrite((events: readonly MonitorEvent[]) => events, send),
    health: () => ({ refused }),
    close: async () => endpoint.close(),
  };
}
