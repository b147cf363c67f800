import { describe, expect, test } from "vitest";
import { select } from "../../../support/desk.js";
import { ALL_OK, ALL_STALE, fillSocket, fillTopic, LiveDesk, MINUTE, NOON, SECOND, topic } from "./rig.js";

const fillOf = (id, time) => ({ id, portfolio: "a", symbol: "A", quantity: 1, time });
const UNCONFIRMED = ["incomplete", "incomplete", "incomplete"];

async function trading(line = fillSocket("fills")) {
  const desk = await new LiveDesk({ fills: [line] }).start();
  await desk.pass(MINUTE);
  return [desk, line];
}

/** Sends a message every two seconds, and returns the longest that a bar was overdue. */
async function longestWait(desk, line, messageOf) {
  let longestMs = 0;
  await desk.pass(3 * MINUTE, {}, async (second) => {
    if (second % 2 === 0) await line.trade(messageOf(second));
    longestMs = Math.max(longestMs, desk.barAgeMs - MINUTE);
  });
  return longestMs;
}

test.each([
  ["fills without a time", (id) => fillOf(id)],
  ["heartbeats", () => ({ type: "heartbeat", time: 0 })],
  ["pings", () => "ping"],
])("%s hold no bar beyond lateness", async (_, messageOf) => {
  const [desk, line] = await trading();
  expect(await longestWait(desk, line, messageOf)).toBeLessThanOrEqual(2 * SECOND);
  expect([desk.statuses, desk.dataIncidents]).toEqual([ALL_OK, []]);
});

test("a fill that calls itself a heartbeat is not passed over", async () => {
  const [desk, line] = await trading();
  await line.trade({ type: "heartbeat", symbol: "A" });
  expect(desk.dataIncidents).toMatchObject([{ message: expect.stringContaining("was refused") }]);
});

test.each([
  [40, ALL_OK],
  [90, ALL_STALE],
])("fills that come %i s late hold a bar for idleTimeout at most", async (late, statuses) => {
  const [desk, line] = await trading();
  // A pulse comes each second here, so each half of the wait is rounded up to 3 s.
  expect(await longestWait(desk, line, (id) => fillOf(id, Date.now() - late * SECOND))).toBeLessThanOrEqual(8 * SECOND);
  expect(desk.statuses).toEqual(statuses);
  expect(desk.engine.portfolios()[0].positions[0].quantity).toBe(190);
  await line.trade(fillOf("on time", Date.now()));
  await desk.pass(SECOND);
  expect(desk.statuses).toEqual(ALL_OK);
});

test("fills that come seldom and ten minutes late are one lasting lag", async () => {
  const [desk, line] = await trading();
  await desk.pass(8 * MINUTE, {}, async (second) => {
    if (second % 90 === 0) await line.trade(fillOf(second, Date.now() - 10 * MINUTE));
    expect(desk.statuses).toEqual(second < 270 ? ALL_OK : ALL_STALE);
  });
  expect(select(desk.events, { kind: "data", state: "firing" })).toHaveLength(1);
});

test("each source's gap must be acknowledged by itself", async () => {
  const desk = await new LiveDesk({ fills: [fillSocket("one"), fillSocket("two")] }).start();
  for (const line of desk.fills) await line.drop().then(() => line.connect());
  await desk.pass(SECOND);
  for (const statuses of [UNCONFIRMED, ALL_OK]) {
    await desk.monitor.command({ kind: "acknowledge", incident: desk.dataIncidents[0].id, by: "risk", comment: "" });
    expect(desk.statuses).toEqual(statuses);
  }
});

test("one trade that is booked late is no lag", async () => {
  const [desk, line] = await trading();
  await line.trade(fillOf(1, Date.now() - 30 * MINUTE));
  await desk.pass(MINUTE, {}, () => expect(desk.statuses).toEqual(ALL_OK));
});

test("a source that is down stops no bar, and makes only its own books stale", async () => {
  const [desk, line] = await trading(fillSocket("fills", ["a"]));
  await line.drop();
  await desk.pass(2 * MINUTE + 5 * SECOND);
  expect([desk.statuses, desk.barAgeMs]).toEqual([["stale", "ok", "stale"], 5 * SECOND]);
  await line.connect();
  expect(desk.statuses).toEqual(["incomplete", "ok", "incomplete"]);
  await line.trade({ ...fillOf(1), portfolio: "b" });
  expect(desk.dataIncidents[0].message).toContain("portfolio b is not among the source's portfolios");
});

test("a topic is not ok until it has been read, and needs no confirming unless it has lost records", async () => {
  const [desk, line] = await trading(fillTopic("fills"));
  await desk.stop();
  await desk.start(null, { connects: false });
  expect(desk.statuses).toEqual(ALL_STALE);
  for (const source of [...desk.sources, line]) await source.connect();
  expect(desk.statuses).toEqual(ALL_OK);
  await line.connect({ hasGap: true });
  expect(desk.statuses).toEqual(UNCONFIRMED);
});

describe("after a stop in which a socket may have sent fills", () => {
  async function restarted() {
    const [desk, line] = await trading();
    await desk.stop();
    desk.skip(10 * SECOND);
    await desk.start(null);
    await desk.pass(MINUTE);
    return [desk, line];
  }
  const snapshotOf = (portfolio, positions, time = Date.now()) => ({
    id: `${portfolio} ${time}`,
    portfolio,
    positions,
    time,
  });

  test.each(["snapshot", "acknowledgement"])(
    "a snapshot that differs leaves the day unknown, though another gap and its %s come before its bar",
    async (answer) => {
      const [desk, line] = await restarted();
      await line.trade(snapshotOf("a", { A: 150 }));
      await line.drop();
      await line.connect();
      await desk.pass(SECOND);
      const { id: incident } = desk.dataIncidents.find(({ message }) => message.includes("had a gap"));
      if (answer === "snapshot") await line.trade(snapshotOf("a", { A: 150 }), snapshotOf("b", { B: 100 }));
      else await desk.monitor.command({ kind: "acknowledge", incident, by: "ann", comment: "" });
      await desk.pass(2 * MINUTE);
      expect([desk.statuses, desk.figure("a").dayPnl]).toEqual([ALL_OK, undefined]);
      expect(desk.figure("b").dayPnl).toBeTypeOf("number");
    },
  );

  test("the books are unconfirmed, in their bars' events too, also after another restart", async () => {
    const [desk] = await restarted();
    expect([desk.statuses, desk.levels, desk.fits]).toEqual([UNCONFIRMED, ["unknown", "unknown"], false]);
    expect(select(desk.events, { type: "risk", provisional: undefined }).at(-1).reason).toBe(
      "the positions are unconfirmed since a gap in fills",
    );
    await desk.stop();
    await desk.start(null, { connects: false });
    expect([desk.statuses, desk.dataIncidents.length]).toEqual([UNCONFIRMED, 1]);
  });

  test("an acknowledgement confirms them, and is in the audit trail", async () => {
    const [desk] = await restarted();
    await desk.monitor.command({
      kind: "acknowledge",
      incident: desk.dataIncidents[0].id,
      by: "risk",
      comment: "checked",
    });
    expect([desk.statuses, desk.levels, desk.dataIncidents]).toEqual([ALL_OK, ["ok", "ok"], []]);
    expect(desk.store.auditTrail(0, 10)).toMatchObject([{ actor: "risk", action: "acknowledged" }]);
  });

  test("a snapshot confirms its own book, unless it is from within the gap", async () => {
    const [desk, line] = await restarted();
    await line.trade(snapshotOf("a", { A: 100 }, Date.now() - 65 * SECOND));
    expect(desk.statuses).toEqual(UNCONFIRMED);
    await line.trade(snapshotOf("a", { A: 100 }));
    expect([desk.statuses, desk.levels]).toEqual([
      ["ok", "incomplete", "incomplete"],
      ["ok", "unknown"],
    ]);
    await line.trade(snapshotOf("b", { B: 100 }));
    await desk.pass(MINUTE);
    expect([desk.statuses, desk.levels, desk.dataIncidents]).toEqual([ALL_OK, ["ok", "ok"], []]);
  });

  test("one that differs leaves the day's profit unknown, as the missed fills' prices are", async () => {
    const [desk, line] = await restarted();
    await line.trade(snapshotOf("a", { A: 300 }), snapshotOf("b", { B: 100 }));
    expect(desk.figure("a")).toMatchObject({ status: "ok", dayPnl: undefined });
    await desk.pass(MINUTE);
    expect([desk.figure("a").dayPnl, desk.figure("firm").dayPnl, desk.levels]).toEqual([
      undefined,
      undefined,
      ["unknown", "ok"],
    ]);
    expect(desk.figure("b").dayPnl).toBeTypeOf("number");
  });
});

test.each([
  [10, 101, "ok"],
  [50, 100, "stale"],
])("a fill waits only for ticks that are shown to be behind: %i s", async (late, quantity, status) => {
  const [ticks, line] = [topic("ticks"), fillTopic("fills")];
  const desk = await new LiveDesk({ sources: [ticks], fills: [line] }).start();
  await desk.pass(MINUTE);
  await ticks.send(desk.ticks([], 0, 0), true);
  await desk.pass(late * SECOND, { ticks: null });
  await line.trade(fillOf("now", Date.now()));
  expect([desk.engine.portfolios()[0].positions[0].quantity, desk.figure("a").status]).toEqual([quantity, status]);
});

test.each(["before it has connected", "in its backlog"])(
  "a topic of fills that fails %s stays in doubt",
  async (when) => {
    const [desk, line] = await trading(fillTopic("fills"));
    await desk.stop();
    await desk.start(null, { connects: false });
    await desk.sources[0].connect();
    if (when === "in its backlog") await line.connect({ backlog: true });
    await line.drop();
    expect(desk.statuses).toEqual(ALL_STALE);
  },
);

test("a cancel that comes just after a bar's end does not reach into that bar", async () => {
  const [desk, line] = await trading();
  await desk.pass(30 * SECOND);
  await line.trade(fillOf("F", Date.now()));
  await desk.pass(31 * SECOND);
  await line.trade({ id: "X", portfolio: "a", cancels: "F", time: Date.now() });
  await desk.pass(MINUTE + 10 * SECOND);
  const ofBars = select(desk.events, { type: "risk", portfolio: "a", provisional: undefined }).slice(-2);
  expect(ofBars.map(({ value, time }) => Math.round(value / desk.priceAt("A", Date.parse(time) - 1)))).toEqual([
    101, 100,
  ]);
});

test("while ticks catch up, a correction without a time waits with its trade", async () => {
  const [desk, line] = await trading(fillTopic("fills"));
  await desk.stop();
  desk.skip(10 * MINUTE);
  await desk.start(null, { connects: false });
  await line.connect();
  await line.trade(fillOf("F", Date.now() - MINUTE), { ...fillOf("C"), corrects: "F", quantity: 5 });
  expect(desk.engine.trades({ limit: 9 }).count).toBe(0);
});

test("a fill from before an option's expiry counts though it comes after it, and a later one is refused", async () => {
  const expiry = new Date(NOON + MINUTE).toISOString();
  const option = { type: "call", underlying: "A", strike: 90, expiry, volatility: 0.2 };
  const portfolios = { a: { positions: { CALL: 1 } }, b: { positions: { B: 100 } } };
  const line = fillSocket("fills");
  const desk = new LiveDesk({ fills: [line], instruments: { CALL: { option } }, portfolios });
  await (await desk.start()).pass(2 * MINUTE + 5 * SECOND);
  const bought = (id, time) => ({ id, portfolio: "b", symbol: "CALL", quantity: 10, price: 4, time });
  await line.trade(bought("before", NOON + 30 * SECOND), bought("after", NOON + 90 * SECOND));
  await desk.pass(MINUTE);
  const closeAt = (minutes) => desk.priceAt("", NOON + minutes * MINUTE - SECOND);
  expect(desk.figure("b").dayPnl).toBeCloseTo(100 * (closeAt(3) - closeAt(0)) + 10 * (closeAt(1) - 90 - 4), 8);
  expect(desk.engine.unbookedTrades().refused).toMatchObject([{ raw: expect.stringContaining("after") }]);
});

test("no figure is ok while a fill that has been read waits for the ticks", async () => {
  const [desk, line] = await trading(fillTopic("fills"));
  await desk.pass(5 * SECOND);
  await desk.stop();
  desk.skip(50 * SECOND);
  await desk.start(null, { connects: false });
  await line.connect();
  expect(desk.statuses).toEqual(ALL_OK);
  await line.trade(fillOf("F", Date.now() - 10 * SECOND));
  expect(desk.statuses).toEqual(ALL_STALE);
  await desk.sources[0].connect();
  expect([desk.statuses, desk.engine.portfolios()[0].positions[0].quantity]).toEqual([ALL_OK, 101]);
});

test("late fills stay a lag when their topic begins a backlog", async () => {
  const [desk, line] = await trading(fillTopic("fills"));
  await desk.pass(10 * SECOND, {}, (second) => line.trade(fillOf(second, Date.now() - 5 * MINUTE)));
  await line.send([], true);
  await desk.pass(SECOND);
  expect([desk.statuses, desk.dataIncidents.length]).toEqual([ALL_STALE, 1]);
});
