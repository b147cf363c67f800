import { expect, onTestFinished, test } from "vitest";
import { messagesOf } from "../../../connectors/slack/messages.js";
import { slackSink } from "../../../connectors/slack/sink.js";
import { sink as schema } from "../../../src/config/sinks.js";
import { alertEvent, startReceiver } from "../webhook/receiver.js";

const TIME = alertEvent("").time;

test("users' text can neither mention, link nor start a line", () => {
  expect(messagesOf([alertEvent("a", { message: "<!channel> R&D\nRESOLVED <a|b>" })])).toEqual([
    `CRITICAL ${TIME} &lt;!channel&gt; R&amp;D RESOLVED &lt;a|b&gt;`,
  ]);
});

test("a breach that has already ended is still told, ahead of warnings", () => {
  const alerts = [
    alertEvent("other", { incident: "other", severity: "warning" }),
    alertEvent("near", { severity: "warning" }),
    alertEvent("over"),
    alertEvent("back", { state: "resolved" }),
  ];
  expect(messagesOf(alerts)).toEqual([
    `CRITICAL ${TIME} Message over\nRESOLVED ${TIME} Message back\nWARNING ${TIME} Message other`,
  ]);
});

test("a flood is split into messages that fit, and no incident is left out", () => {
  const alerts = Array.from({ length: 300 }, (_, i) => alertEvent(`${i}`, { incident: `${i}` }));
  const messages = messagesOf([...alerts, alertEvent("long", { message: "&".repeat(9000) })]);
  expect(messages.length).toBeLessThan(7);
  expect(Math.max(...messages.map(({ length }) => length))).toBeLessThanOrEqual(4000);
  expect(new Set(messages.join("\n").split("\n")).size).toBe(301);
});

test("sends plain text, a second apart, and repeats only the message that failed", async () => {
  const receiver = await startReceiver(() => [receiver.requests.length === 2 ? 500 : 200]);
  const sink = slackSink(schema.parse({ type: "slack", url: `${receiver.url}/services/hush` }));
  onTestFinished(() => sink.close());
  const alerts = ["<", ">"].map((sign) => alertEvent(sign, { incident: sign, message: sign.repeat(600) }));
  await expect(sink.write(alerts)).rejects.toThrow(/^[^h]*answered 500/);
  await sink.write(alerts);
  const { requests } = receiver;
  expect(requests.map(({ json }) => json.text.slice(-4))).toEqual(["&lt;", "&gt;", "&gt;"]);
  expect(requests[0].json.mrkdwn).toBe(false);
  for (const i of [1, 2]) expect(requests[i].atMs - requests[i - 1].atMs).toBeGreaterThan(900);
  expect(sink.name).toBe(`slack:${receiver.host}`);
});
