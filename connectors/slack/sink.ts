import type { SlackSinkConfig } from "../../src/config/sinks.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Sink } from "../../src/pipeline/ports.js";
import { Endpoint } from "../webhook/endpoint.js";
import { resumingWrite } from "../webhook/resuming.js";
import { messagesOf } from "./messages.js";

/** Slack allows about one message a second. Alerts that arrive meanwhile wait in the outbox, and share a message. */
const MESSAGE_GAP_MS = 1000;
const AS_PLAIN_TEXT = { mrkdwn: false, unfurl_links: false, unfurl_media: false };

/** Posts alerts to an incoming webhook. */
export function slackSink(config: SlackSinkConfig): Sink<MonitorEvent> {
  const endpoint = new Endpoint(new URL(config.url), config);
  return {
    name: `slack:${config.name ?? endpoint.host}`,
    alertsOnly: true,
    write: resumingWrite(
      (events: readonly MonitorEvent[]) => messagesOf(events.filter((event) => event.type === "alert")),
      (text) => endpoint.post(JSON.stringify({ text, ...AS_PLAIN_TEXT })).finally(() => endpoint.pause(MESSAGE_GAP_MS)),
    ),
    close: async () => endpoint.close(),
  };
}
