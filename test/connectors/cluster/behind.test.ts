import { expect, onTestFinished, test, vi } from "vitest";
import { ShardAccess } from "../../../connectors/cluster/shard-access.js";
import { ShardJob } from "../../../connectors/cluster/shard-job.js";
import { Stream } from "../../../connectors/console/browser/live/stream.js";
import { ROUTES } from "../../../connectors/http/routes.js";
import { Refusal } from "../../../src/errors.js";
import { BREACHING_FILL, served } from "../http/served.js";

function fakeClock() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

test("a shard is behind while it is stuck or reads old records, and no longer once it has them all", () => {
  fakeClock();
  const site = { topics: {}, sessionTimeout: 10_000, newClient: () => ({ kafka: { producer: () => ({}) } }) };
  const job = new ShardJob({ site }, { index: 0, count: 1 });
  const isBehindAfter = (ageMs, hasBacklog) => {
    const records = [{ timestamp: `${Date.now() - ageMs}` }];
    job.lag.note({ records, nextOffset: 5, stableEnd: hasBacklog ? 9 : 5, hasBacklog }, Date.now());
    return job.isBehind;
  };
  expect([isBehindAfter(14_000, true), isBehindAfter(16_000, true), isBehindAfter(16_000, false)]).toEqual([
    false,
    true,
    false,
  ]);
  vi.advanceTimersByTime(16_000);
  expect(job.isBehind).toBe(true);
});

test("its metrics are stale, and hide no breach", async () => {
  const api = await served();
  const values = async (name) => (await api.metrics.render()).match(new RegExp(`^tailwatch_${name}.*`, "gm")) ?? [];
  expect(await values('risk_status.*"ok"')).toHaveLength(4);
  expect(await values("limit_level")).toEqual([expect.stringMatching(/ 0$/)]);
  api.monitor.watch.lapses = () => [{ reason: "It is behind" }];
  expect(await values('risk_status.*"ok"')).toEqual([]);
  expect(await values('risk_status.*"stale"')).toHaveLength(4);
  expect(await values("limit_level")).toEqual([]);
  await api.post("fills", BREACHING_FILL);
  expect(await values("limit_level")).toEqual([expect.stringMatching(/ 2$/)]);
});

test("it answers no question until it has caught up", async () => {
  fakeClock();
  const access = new ShardAccess({ journal: { offsetOf: async () => 9 } });
  access.reach(8);
  await Promise.all([expect(access.catchUp()).rejects.toThrow("Timeout"), vi.advanceTimersByTimeAsync(5000)]);
  access.reach(9);
  await expect(access.catchUp()).resolves.toBeUndefined();
});

test("the console shows no figure as ok while a shard does not answer", () => {
  vi.stubGlobal("window", { setTimeout: () => 0, clearTimeout: () => undefined });
  onTestFinished(() => vi.unstubAllGlobals());
  const figure = { type: "risk", portfolio: "a", model: "main", confidence: 0.99, horizon: "1", status: "ok", var: 5 };
  const stream = new Stream();
  stream.receive({ type: "heartbeat", outage: "Shard 1 did not answer" });
  stream.receive({ type: "events", events: [figure] });
  expect(stream.figure(figure)).toEqual({ ...figure, status: "stale", reason: "Shard 1 did not answer" });
  stream.receive({ type: "heartbeat" });
  expect(stream.figure(figure)).toEqual(figure);
});

test("only a change that got no answer may still have been made", async () => {
  const firm = { consult: () => Promise.reject(new Refusal("unavailable", "No answer")) };
  const ask = (name) => ROUTES.find((route) => route.name === name).answer({ caller: {} }, { firm });
  await expect(ask("getRisk")).rejects.toThrow(/^No answer$/);
  await expect(ask("postFills")).rejects.toThrow("No answer. The change may still have been made");
});
