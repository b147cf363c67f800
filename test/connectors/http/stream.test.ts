import { expect, test } from "vitest";
import { MAX_HELD_ALERTS } from "../../../connectors/http/stream/reader.js";
import { settingsOf } from "../../../src/config/load.js";
import { BREACHING_FILL, CONFIG, eventually, served } from "./served.js";

function eventsOf(monitor) {
  const events = [];
  monitor.steps$.subscribe((step) => events.push(...step.events));
  return events;
}

const idsOf = (events, type) => events.filter((event) => event.type === (type ?? event.type)).map(({ id }) => id);
const ofType = (messages, type) => messages.filter((message) => message.type === type);

test("starts with the latest figures and open incidents, and goes on with every event in order", async () => {
  const api = await served();
  await api.post("fills", BREACHING_FILL);
  const { messages, events } = await api.listen();
  const snapshot = { ...(await api.get("risk")).body, ...(await api.get("incidents")).body };
  const published = eventsOf(api.monitor);
  for (const price of [100, 96, 97]) await api.tick(price, 50);
  await eventually(() => expect(idsOf(events())).toEqual(idsOf(published)));
  expect(published.length).toBeGreaterThan(16);
  expect(snapshot.incidents).toHaveLength(1);
  expect(messages[0]).toEqual({ type: "snapshot", ...snapshot });
});

test("the heartbeat follows start-up and the feed, and the snapshot comes once there is one", async () => {
  const api = await served({ isStarted: false, server: { heartbeat: "250ms" } });
  const { messages } = await api.listen();
  const beats = (state) => eventually(() => expect(ofType(messages, "heartbeat").at(-1)).toMatchObject(state));
  await beats({ ready: false, sources: [{ name: "feed", state: "connecting" }] });
  await api.start();
  await beats({ ready: true, lastBar: expect.any(String) });
  expect(ofType(messages, "snapshot")).toHaveLength(1);
  await api.feed({ kind: "disconnected", cause: "reset" });
  await beats({ ready: false, sources: [{ state: "down", cause: "reset" }] });
});

test("a new config brings a new snapshot", async () => {
  const api = await served();
  const { messages } = await api.listen();
  const { definition, rules } = settingsOf({ ...CONFIG, confidence: 0.99 });
  await api.monitor.reload(definition, rules);
  await eventually(() => expect(ofType(messages, "snapshot").map(({ figures }) => figures.length)).toEqual([8, 4]));
});

/** Each fill gives about 100 kB of figures, so that a few hundred fill the buffers of a socket. */
function talkativeDesk() {
  const names = ["tech", ...Array.from({ length: 12 }, (_, i) => String(i).padEnd(128, "é"))];
  const portfolios = Object.fromEntries(names.map((name, i) => [name, { parent: names[i + 1] }]));
  portfolios.tech.positions = CONFIG.portfolios.tech.positions;
  return { portfolios, confidence: [0.99, 0.975, 0.95, 0.9] };
}

async function swing(api, times) {
  for (let id = 0; id < times; id++) await api.post("fills", { ...BREACHING_FILL, id, quantity: id % 2 ? -100 : 100 });
}

test("a slow reader gets every alert and the last figure of each series, and holds up nobody", async () => {
  const api = await served({ ...talkativeDesk(), server: { heartbeat: "1h" } });
  const [slow, quick] = [await api.listen(), await api.listen()];
  const published = eventsOf(api.monitor);
  slow.socket.pause();
  await swing(api, 250);
  await eventually(() => expect(quick.events().length).toBe(published.length));

  slow.socket.resume();
  await eventually(() => expect(slow.events().at(-1).id).toBe(published.at(-1).id));
  expect(idsOf(published, "alert")).toHaveLength(250);
  expect(idsOf(slow.events(), "alert")).toEqual(idsOf(published, "alert"));
  const { figures } = (await api.get("risk")).body;
  expect(idsOf(slow.events(), "risk").slice(-figures.length).sort()).toEqual(idsOf(figures).sort());
  const skipped = ofType(slow.messages, "events").reduce((sum, message) => sum + message.skipped, 0);
  expect(skipped).toBeGreaterThan(0);
  expect(slow.events().length + skipped).toBe(published.length);
});

test("a reader is dropped before its alerts would be", async () => {
  const api = await served({ server: { heartbeat: "1h" } });
  (await api.listen()).socket.pause();
  const events = Array.from({ length: MAX_HELD_ALERTS }, (_, id) => ({ type: "alert", id, message: "x".repeat(200) }));
  await eventually(() => {
    const entry = { input: { kind: "clock" } };
    api.monitor.steps$.next({ entry, events: structuredClone(events), audit: [], notes: [], waitedMs: 0 });
    expect(api.logged.join()).toContain("too many alerts");
  });
});

test("a reader that stops reading is dropped, and with no client the stream is not subscribed", async () => {
  const api = await served({ server: { heartbeat: "50ms" } });
  const subscribers = () => api.monitor.steps$.observers.length;
  const before = subscribers();
  const { socket, closed } = await api.listen();
  socket.pause();
  expect(subscribers()).toBe(before + 1);
  await eventually(() => expect(api.logged.join()).toContain("stopped reading"));
  expect(subscribers()).toBe(before);
  socket.resume();
  await closed;
});

test("a client that talks too much is closed, and the rest are told when the server stops", async () => {
  const api = await served();
  const [talker, listener] = [await api.listen(), await api.listen()];
  talker.socket.send("x".repeat(2000));
  expect(await talker.closed).toBe(1009);
  await api.close();
  expect(await listener.closed).toBe(1001);
});
