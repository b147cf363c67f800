import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { VENUES } from "../../../connectors/websocket/ticks.js";
import { source } from "../../../src/config/connectors.js";
import { validate } from "../../../src/config/faults.js";
import { TickBatch } from "../../../src/market/ticks.js";
import { Backoff } from "../../../src/pipeline/backoff.js";
import { listen, play, serve, until } from "./loopback.js";

const time = "2025-05-12T13:30:00.120Z";
const MS = Date.parse(time);
const auth = { key: "my-key", secret: "my-secret" };
const binance = (stream) => ({
  sent: [{ method: "SUBSCRIBE", params: [`ab@${stream}`], id: 1 }],
  ack: { result: null, id: 1 },
  data: { e: stream, s: "AB", p: "5", T: MS, [stream === "trade" ? "t" : "a"]: 7 },
  id: 7,
  refusal: { error: { code: 2, msg: "Invalid request" }, id: 1 },
  reason: "2: Invalid request",
});
const CASES = {
  coinbase: {
    sent: [{ type: "subscribe", product_ids: ["AB"], channels: ["matches", "heartbeat"] }],
    ack: { type: "subscriptions" },
    data: { type: "match", product_id: "AB", price: "5", time, trade_id: 7 },
    id: 7,
    refusal: { type: "error", message: "Failed to subscribe", reason: "AB is unknown" },
    reason: "Failed to subscribe: AB is unknown",
  },
  "coinbase-advanced": {
    sent: [
      { type: "subscribe", channel: "market_trades", product_ids: ["AB"] },
      { type: "subscribe", channel: "heartbeats" },
    ],
    ack: { channel: "subscriptions", events: [{ subscriptions: { market_trades: ["AB"] } }] },
    data: {
      channel: "market_trades",
      events: [{ type: "update", trades: [{ product_id: "AB", price: "5", time, trade_id: "7" }] }],
    },
    id: "7",
    refusal: { type: "error", message: "failure" },
    reason: "failure",
  },
  binance: binance("trade"),
  "binance-futures": binance("aggTrade"),
  kraken: {
    sent: [{ method: "subscribe", params: { channel: "trade", symbol: ["AB"], snapshot: false } }],
    ack: { method: "subscribe", success: true },
    data: { channel: "trade", type: "update", data: [{ symbol: "AB", price: 5, timestamp: time, trade_id: 7 }] },
    id: 7,
    refusal: { method: "subscribe", success: false, error: "No such pair" },
    reason: "No such pair",
  },
  "kraken-v1": {
    sent: [{ event: "subscribe", pair: ["AB"], subscription: { name: "trade" } }],
    ack: { event: "subscriptionStatus", status: "subscribed" },
    data: [1, [["5", "1", String(MS / 1000)]], "trade", "AB"],
    refusal: { event: "subscriptionStatus", status: "error", errorMessage: "No such pair" },
    reason: "No such pair",
  },
  alpaca: {
    config: { auth },
    sent: [
      { action: "auth", ...auth },
      { action: "subscribe", trades: ["AB"] },
    ],
    ack: [{ T: "subscription", trades: ["AB"] }],
    data: [{ T: "t", S: "AB", p: 5, t: time, x: "V", i: 7 }],
    id: "V:7",
    refusal: [{ T: "error", code: 402, msg: "auth failed for my-key my-secret" }],
    reason: "402: auth failed for *** ***",
  },
};

describe.each(Object.keys(VENUES))("%s", (venue) => {
  const { config, sent, ack, data, id, refusal, reason } = CASES[venue];

  test("subscribes on every connection, and is connected once that is confirmed", async () => {
    const { url, heard, server } = await serve((socket) =>
      socket.on("message", (message) => {
        if (message.includes("auth")) socket.send('[{"T":"success","msg":"authenticated"}]');
        else socket.send(JSON.stringify(ack));
      }),
    );
    const feed = listen({ ...config, venue, url }, ["AB"]);
    await until(() => expect([feed.kinds(), heard]).toEqual([["connected", "batch"], [sent]]));
    for (const socket of server.clients) socket.terminate();
    await until(() => expect(heard).toEqual([sent, sent]));
    for (const socket of server.clients) socket.send(JSON.stringify(data));
    await until(() => expect(feed.ticks()).toEqual([["AB", MS, 5, 5, id]]));
  });

  test("reports a refusal without ever being connected", async () => {
    const feed = await play([refusal], { ...config, venue }, ["AB"]);
    expect(feed.kinds()).toEqual(["disconnected"]);
    expect(feed.causes()).toEqual([`the venue refused: ${reason}`]);
  });

  test("never throws, whatever stands in place of a part of a message", () => {
    const line = { arrivedMs: MS, send() {}, accept() {}, refuse() {}, renew() {}, isNew: () => true };
    fc.assert(
      fc.property(
        fc.constantFrom(ack, data, refusal),
        fc.nat(12),
        fc.jsonValue({ maxDepth: 2 }),
        (frame, place, junk) => {
          let seen = 0;
          const message = JSON.parse(JSON.stringify(frame, (_, value) => (seen++ === place ? junk : value)));
          const batch = new TickBatch();
          for (const prices of ["trades", "quotes"])
            VENUES[venue].start(line, { symbols: ["AB"], prices })(message, batch);
          expect([...batch.bids, ...batch.asks, ...batch.timesMs].every(Number.isFinite)).toBe(true);
        },
      ),
    );
  });
});

test("repeated refusals are backed off from", async () => {
  const wait = vi.spyOn(Backoff.prototype, "wait");
  const reset = vi.spyOn(Backoff.prototype, "reset");
  const { url } = await serve((socket) => socket.send(JSON.stringify(CASES.kraken.refusal)));
  const feed = listen({ venue: "kraken", url }, ["AB"]);
  await until(() => expect(feed.causes().length).toBeGreaterThanOrEqual(2));
  expect(wait).toHaveBeenCalledTimes(feed.causes().length);
  expect(reset).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

test("a subscription that is confirmed only in part is given up", async () => {
  const { url } = await serve((socket) => socket.send(JSON.stringify(CASES.kraken.ack)));
  const feed = listen({ venue: "kraken", url, pingEvery: "100ms", symbols: ["AB", "CD"] }, ["AB"]);
  await until(() => expect(feed.causes()[0]).toMatch(/not confirmed/));
  expect(feed.kinds()).not.toContain("connected");
});

test.each([
  ["alpaca", [{ T: "q", S: "ab", bp: 4, ap: 6, t: time }], { auth }],
  ["kraken", { channel: "ticker", type: "update", data: [{ symbol: "ab", bid: 4, ask: 6, timestamp: time }] }, {}],
  ["binance-futures", { e: "bookTicker", s: "AB", b: "4", a: "6", T: MS }, {}],
])("%s quotes", async (venue, frame, config) => {
  const feed = await play([CASES[venue].data, frame], { ...config, venue, prices: "quotes" }, ["ab"]);
  expect(feed.ticks()).toEqual([["ab", MS, 4, 6, undefined]]);
});

test("a thousand symbols are asked of Binance in messages that it reads, at a pace that it allows", async () => {
  const symbols = Array.from({ length: 1000 }, (_, i) => `COIN${i}USDT`);
  const arrivalsMs = [];
  const { url, heard } = await serve((socket) =>
    socket.on("message", (message) => {
      arrivalsMs.push(performance.now());
      if (message.length <= 4088) socket.send(JSON.stringify({ result: null, id: JSON.parse(message).id }));
    }),
  );
  const feed = listen({ venue: "binance", url }, symbols);
  await until(() => expect(feed.kinds()).toContain("connected"));
  expect(heard.flat().flatMap(({ params }) => params)).toEqual(symbols.map((one) => `${one.toLowerCase()}@trade`));
  // Five a second are allowed, of which a ping and a pong may take two.
  expect((arrivalsMs.at(-1) - arrivalsMs[0]) / (arrivalsMs.length - 1)).toBeGreaterThan(1000 / 3);
});

test("Alpaca's trades count only if their conditions say that the price is the market's", async () => {
  const trades = [
    ["regular", "A", [" "]],
    ["odd lot", "C", ["@", "I"]],
    ["extended hours", "C", ["@", "T"]],
    ["bunched", "C", ["B"]],
    ["average", "A", [" ", "B"]],
    ["average on Nasdaq", "C", ["@", "W"]],
    ["derived odd lot", "C", ["@", "4", "I"]],
    ["out of sequence", "B", [" ", "Z"]],
    ["official open", "C", ["@", "Q"]],
  ].map(([S, z, c]) => ({ T: "t", S, p: 5, t: time, c, z }));
  const feed = await play([trades], { venue: "alpaca", auth }, ["AB"]);
  expect(feed.ticks().map(([symbol]) => symbol)).toEqual(["regular", "odd lot", "extended hours", "bunched"]);
});

test("a venue needs something to subscribe to", () => {
  expect(() => listen({ venue: "kraken", url: "ws://127.0.0.1:1" })).toThrow(/nothing to subscribe to/);
});

test.each([
  [{}, "url"],
  [{ url: "ws://127.0.0.1/#a" }, "url"],
  [{ url: "ws://127.0.0.1", symbols: ["A"] }, "symbols"],
  [{ url: "ws://127.0.0.1", headers: { key: "a\nb" } }, "headers"],
  [{ url: "ws://127.0.0.1", reconnectAfter: "30d" }, "reconnectAfter"],
  [{ venue: "krakken" }, "venue"],
  [{ venue: "kraken", subscribe: {} }, "subscribe"],
  [{ venue: "kraken", auth }, "auth"],
  [{ venue: "alpaca" }, "auth"],
])("the config %j is at fault in %s", (config, key) => {
  expect(validate(source, { type: "websocket", ...config }).faults.map(({ path }) => path[0])).toEqual([key]);
});
