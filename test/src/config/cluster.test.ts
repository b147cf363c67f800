import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";

const kafka = { type: "kafka", brokers: ["127.0.0.1:9092"], topic: "ticks" };
const base = { bar: "1m", portfolios: { book: { positions: { A: 1 } } }, sources: [kafka], cluster: null };

test("an empty section makes a cluster with the defaults", () => {
  expect(settingsOf(base).config.cluster).toEqual({ name: "tailwatch", shards: 4, sessionTimeout: 10_000 });
});

test.each([
  [{ state: "state" }, "state: cannot go with cluster"],
  [{ sinks: [{ type: "file", path: "events.jsonl" }] }, "read the topic tailwatch.events"],
  [{ sources: [{ type: "websocket", url: "ws://127.0.0.1:1" }] }, "must be kafka in a cluster"],
  [{ fills: [{ ...kafka, topic: "fills", brokers: ["127.0.0.1:9093"] }] }, "must be the same for all sources"],
  [{ fills: [kafka] }, "is read twice"],
  [{ sources: [{ ...kafka, groupId: "mine" }] }, "is set by cluster.name"],
])("%j is refused", (change, cause) => {
  expect(() => settingsOf({ ...base, ...change })).toThrow(cause);
});
