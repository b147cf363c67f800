import { expect, onTestFinished, test, vi } from "vitest";
import { listen, serve, until } from "./loopback.js";

const MS = 1_770_123_456_789;
const SHUTDOWN = { e: "serverShutdown", E: MS };
const FRAMES = {
  trades: (s, n) => ({ e: "trade", s, t: n, p: `${n}`, T: MS + n }),
  quotes: (s, n) => ({ u: n, s, b: `${n}`, a: `${n + 1}` }),
};

/** A Binance whose every frame the test sends. `subscribed(n)` gives the nth connection once it has asked for streams. */
async function binance(prices = "trades") {
  const lines = [];
  const { url, server } = await serve((socket) => {
    const send = (message) => socket.send(JSON.stringify(message));
    socket.once("message", () =>
      lines.push({
        socket,
        send,
        confirm: () => send({ result: null, id: 1 }),
        tick(symbol, ...numbers) {
          for (const n of numbers) send({ stream: "any", data: FRAMES[prices](symbol, n) });
        },
      }),
    );
  });
  const feed = listen({ venue: "binance", url, prices }, ["AB", "CD"]);
  const subscribed = async (index) => {
    await until(() => expect(lines.length).toBeGreaterThan(index));
    return lines[index];
  };
  const pricesOf = (wanted) => feed.ticks().flatMap(([symbol, , bid]) => (symbol === wanted ? [bid] : []));
  const hasGiven = (symbol, expected) => until(() => expect(pricesOf(symbol)).toEqual(expected));
  const old = await subscribed(0);
  old.confirm();
  old.tick("AB", 1);
  await hasGiven("AB", [1]);
  return { feed, old, server, subscribed, hasGiven, notices: () => feed.kinds().filter((kind) => kind !== "batch") };
}

test.each([
  ["trades", { stream: "!serverShutdown", data: SHUTDOWN }],
  ["quotes", SHUTDOWN],
])("an announced shutdown loses and doubles no %s, though either server is ahead", async (prices, announcement) => {
  const { feed, old, subscribed, hasGiven, notices } = await binance(prices);
  old.send(announcement);
  const next = await subscribed(1);
  next.tick("AB", 4, 5);
  old.tick("AB", 2, 3, 4);
  old.tick("CD", 7, 8, 9);
  await hasGiven("CD", [7, 8, 9]);
  next.confirm();
  next.tick("AB", 6);
  next.tick("CD", 8);
  await hasGiven("AB", [1, 2, 3, 4, 5, 6]);
  next.tick("CD", 9, 10);
  await hasGiven("CD", [7, 8, 9, 10]);
  await until(() => expect(old.socket.readyState).toBe(old.socket.CLOSED));
  expect([notices(), feed.rejections()]).toEqual([["connected"], []]);
});

test("a connection is replaced before it is 24 hours old", async () => {
  const timers = vi.spyOn(globalThis, "setTimeout");
  onTestFinished(() => timers.mockRestore());
  const { subscribed, hasGiven, notices } = await binance();
  const [onTime] = timers.mock.calls.find(([, delayMs]) => delayMs > 23 * 3_600_000 && delayMs < 24 * 3_600_000);
  onTime();
  const next = await subscribed(1);
  next.confirm();
  next.tick("AB", 1, 2);
  await hasGiven("AB", [1, 2]);
  expect(notices()).toEqual(["connected"]);
});

test("a server that hangs up with its announcement is a backlog until the next one answers", async () => {
  const { feed, old, subscribed, hasGiven, notices } = await binance();
  old.send(SHUTDOWN);
  old.socket.close(1001);
  const next = await subscribed(1);
  await until(() => expect(feed.messages.at(-1).backlog).toBe(true));
  next.confirm();
  next.tick("AB", 3);
  await hasGiven("AB", [1, 3]);
  expect([notices(), feed.messages.at(-1).backlog]).toEqual([["connected", "connected"], false]);
});

test("a new connection that fails is tried again, and is an outage once the old one has ended", async () => {
  const { feed, old, subscribed, hasGiven, notices } = await binance();
  const refusal = { error: { code: 2, msg: "Not now" } };
  old.send(SHUTDOWN);
  (await subscribed(1)).send(refusal);
  const retry = await subscribed(2);
  old.tick("AB", 2);
  await hasGiven("AB", [1, 2]);
  expect(notices()).toEqual(["connected"]);
  old.socket.close(1001);
  retry.send(refusal);
  await until(() => expect(feed.causes()).toEqual(["the venue refused: 2: Not now"]));
  const afresh = await subscribed(3);
  afresh.confirm();
  await until(() => expect(notices()).toEqual(["connected", "disconnected", "connected"]));
});

test("a close that was not announced is an outage", async () => {
  const { feed, old } = await binance();
  old.socket.close(1001);
  await until(() => expect(feed.causes()).toEqual(["the server closed the connection (1001)"]));
});

test("a source that is stopped in the middle leaves neither connection open", async () => {
  const { feed, old, server, subscribed } = await binance();
  old.send(SHUTDOWN);
  await subscribed(1);
  await feed.stop();
  await until(() => expect(server.clients.size).toBe(0));
});
