import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { webhookSink } from "../../../connectors/webhook/sink.js";
import { sink as schema } from "../../../src/config/sinks.js";
import { MemoryOutbox } from "../../../src/pipeline/delivery/memory-outbox.js";
import { SinkWorker } from "../../../src/pipeline/delivery/sink-worker.js";
import { eventually } from "../../support/cli.js";
import { alertEvent, keptLog, startReceiver } from "./receiver.js";

const [SECRET, OTHER] = [1, 2].map((byte) => `whsec_${Buffer.alloc(32, byte).toString("base64")}`);

function open(url, settings = {}, log = keptLog()) {
  const sink = webhookSink(schema.parse({ type: "webhook", url, secret: SECRET, ...settings }), log);
  onTestFinished(() => sink.close());
  return sink;
}

const idsAt = ({ requests }) => requests.map(({ json }) => json.id);

test("the reference library accepts the signature under each secret, and under no other", async () => {
  const receiver = await startReceiver();
  const event = alertEvent("alert|日本.1\n", { message: "€ 🙂" });
  await open(receiver.url, { secret: [SECRET, OTHER] }).write([event]);
  await open(receiver.url).write([event]);
  const [both, one] = receiver.requests;
  for (const secret of [SECRET, OTHER]) expect(new Webhook(secret).verify(both.body, both.headers)).toEqual(event);
  expect(() => new Webhook(OTHER).verify(one.body, one.headers)).toThrow();
});

test("a retry goes on from the event that failed, and ids outlast retries and restarts", async () => {
  const receiver = await startReceiver(() => [receiver.requests.length === 2 ? 503 : 204]);
  const events = ["a", "b", "c"].map((id) => alertEvent(id));
  const sink = open(receiver.url);
  await expect(sink.write(events)).rejects.toThrow("503");
  await sink.write(events);
  await open(receiver.url).write(events.slice(1, 2));
  expect(idsAt(receiver)).toEqual(["a", "b", "b", "c", "b"]);
  const ids = receiver.requests.map(({ headers }) => headers["webhook-id"]);
  expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 1, 1, 3, 1]);
});

test.each([
  ["a refusal", () => [400], "answered 400"],
  ["a redirect", () => [307, { location: "/elsewhere" }], "redirects are not followed"],
  ["silence", () => undefined, "no answer within 1000 ms"],
  ["a closed port", undefined, "ECONNREFUSED"],
])("%s fails the write without showing the address's secrets", async (_, answer, cause) => {
  const receiver = await startReceiver(answer);
  if (!answer) receiver.close();
  const sink = open(`http://hush:hush@${receiver.host}/hush?key=hush`, { timeout: "1s" });
  const error = await sink.write([alertEvent("a")]).catch((thrown) => thrown);
  expect(error.message).toContain(cause);
  expect(sink.name + error.stack).not.toContain("hush");
  expect(receiver.requests.map(({ headers }) => headers.authorization)).toEqual(
    answer ? [`Basic ${btoa("hush:hush")}`] : [],
  );
});

test("waits for as long as Retry-After asks", async () => {
  const receiver = await startReceiver(() => (receiver.requests.length === 1 ? [429, { "retry-after": "1" }] : [200]));
  const sink = open(receiver.url);
  await expect(sink.write([alertEvent("a")])).rejects.toThrow("429");
  await sink.write([alertEvent("a")]);
  expect(receiver.requests[1].atMs - receiver.requests[0].atMs).toBeGreaterThan(900);
});

test("closing ends a request under way, and the pause after 410", async () => {
  const [silent, gone] = [await startReceiver(() => undefined), await startReceiver(() => [410])];
  const sinks = [silent, gone].map(({ url }) => open(url, { timeout: "1h" }));
  await expect(sinks[1].write([alertEvent("a")])).rejects.toThrow("410");
  const writes = Promise.allSettled(sinks.map((sink) => sink.write([alertEvent("a")])));
  await eventually(() => expect(silent.requests).toHaveLength(1));
  for (const sink of sinks) await sink.close();
  expect((await writes).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  expect(gone.requests).toHaveLength(1);
});

test("an event that is refused for good is logged and counted, and holds up no other", async () => {
  const receiver = await startReceiver(({ json }) => [json.id === "a" ? 422 : 200]);
  const log = keptLog();
  const sink = open(receiver.url, {}, log);
  const outbox = new MemoryOutbox([sink], 10, () => true);
  outbox.add([alertEvent("a"), alertEvent("b")]);
  const sinkWorker = new SinkWorker(sink, outbox, log);
  sinkWorker.wake();
  await eventually(() => expect(sinkWorker.backlog).toEqual({ waiting: 0, dropped: 1 }));
  expect(idsAt(receiver)).toEqual(["a", "b"]);
  expect(log.lines).toEqual([expect.stringContaining("Message a")]);
});

test.each([
  { secret: "plain" },
  { secret: "whsec_c2hvcnQ=" },
  { url: "ftp://127.0.0.1" },
  { url: "http://a:%@127.0.0.1" },
])("the config refuses %o", (changes) => {
  const { error } = schema.safeParse({ type: "webhook", url: "http://127.0.0.1", secret: SECRET, ...changes });
  expect(error.issues[0].path).toEqual(Object.keys(changes));
});
