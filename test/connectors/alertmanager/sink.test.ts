import { expect, onTestFinished, test } from "vitest";
import { alertmanagerSink } from "../../../connectors/alertmanager/sink.js";
import { sink as schema } from "../../../src/config/sinks.js";
import { eventually } from "../../support/cli.js";
import { alertEvent, keptLog, startReceiver } from "../webhook/receiver.js";

function open(url, settings = {}, log = keptLog()) {
  const sink = alertmanagerSink(schema.parse({ type: "alertmanager", url, resendEvery: "50ms", ...settings }), log);
  onTestFinished(() => sink.close());
  return sink;
}

test("resends with the same start, on the wall clock, and a later end", async () => {
  const receiver = await startReceiver();
  const startMs = Date.now();
  await open(`${receiver.url}/prefix/`, { labels: { site: "london" } }).write([alertEvent("a", { value: 12 })]);
  await eventually(() => expect(receiver.requests.length).toBeGreaterThan(1));
  const [[first], [second]] = receiver.requests.map(({ json }) => json);
  expect(receiver.requests[0].path).toBe("/prefix/api/v2/alerts");
  expect(first.labels).toEqual({
    alertname: "TailwatchLimit",
    severity: "critical",
    incident: "limit|fx-var|1",
    portfolio: "fx",
    limit: "fx-var",
    site: "london",
  });
  expect(first.annotations).toMatchObject({ summary: "Message a", value: "12" });
  expect(Date.parse(first.startsAt)).toBeGreaterThanOrEqual(startMs);
  expect(second).toEqual({ ...first, endsAt: second.endsAt });
  expect(second.endsAt > first.endsAt).toBe(true);
});

test("a silent or failing replica holds nothing up, shows in the health, and catches up", async () => {
  const [silent, failing, sound] = await Promise.all([() => undefined, () => [503], undefined].map(startReceiver));
  const log = keptLog();
  const sink = open([silent.url, `${failing.url}/hush`, sound.url], { timeout: "1h" }, log);
  await sink.write([alertEvent("a")]);
  await eventually(() => expect(sink.health().fault).toContain("503"));
  failing.answer = () => [200];
  await eventually(() => expect(sink.health().fault).toBeUndefined());
  expect(failing.requests.at(-1).json[0].labels).toEqual(sound.requests[0].json[0].labels);
  expect(log.lines).toHaveLength(2);
  expect(log.lines.join()).not.toContain("hush");
});

test("a write fails while no replica takes it, and a breach that ended meanwhile still fires", async () => {
  const receiver = await startReceiver(() => [500]);
  const sink = open(receiver.url, { holdFor: "0s", resendEvery: "1m" });
  const events = [alertEvent("a"), alertEvent("b", { state: "resolved" })];
  await expect(sink.write(events)).rejects.toThrow();
  receiver.answer = () => [200];
  receiver.requests.length = 0;
  await sink.write(events);
  await eventually(() => expect(receiver.requests).toHaveLength(2));
  expect(receiver.requests.map(({ json, atMs }) => Date.parse(json[0].endsAt) > atMs)).toEqual([true, false]);
});

test("goes on sending the incidents of an earlier run, without any write", async () => {
  const receiver = await startReceiver();
  open(receiver.url).resume([{ alert: alertEvent("a"), isEscalated: true }]);
  await eventually(() => expect(receiver.requests.length).toBeGreaterThan(1));
  expect(receiver.requests[1].json[0].labels).toMatchObject({ severity: "critical", escalated: "true" });
});

test("the config refuses an expiry that resends could not keep up with", () => {
  const { error } = schema.safeParse({ type: "alertmanager", url: "http://127.0.0.1", expireAfter: "1m" });
  expect(error.issues[0].path).toEqual(["expireAfter"]);
});
