import { describe, expect, test } from "vitest";
import { select } from "../../../support/desk.js";
import { ALL_OK, ALL_STALE, DAY, HOUR, LiveDesk, MINUTE, NOON, SECOND, socket, topic } from "./rig.js";

const messagesOf = (desk) => desk.dataIncidents.map(({ message }) => message);

test("a feed that is on time is ok at every second, and raises nothing", async () => {
  const desk = await new LiveDesk().start();
  await desk.pass(4 * MINUTE, {}, () => expect([desk.statuses, desk.monitor.isReady]).toEqual([ALL_OK, true]));
  expect(select(desk.events, { kind: "data" })).toEqual([]);
  expect(await desk.metric('source_lag_seconds{source="feed"}')).toBe(0);
  expect(await desk.metric("feed_replay")).toBe(0);
});

describe("a socket that is ten minutes late", () => {
  async function late(config = {}) {
    const desk = await new LiveDesk(config).start([NOON - 2 * HOUR, NOON - 10 * MINUTE]);
    await desk.pass(2 * MINUTE, { feed: 10 * MINUTE });
    return desk;
  }

  test("is stale wherever it is served, and is named", async () => {
    const desk = await late();
    expect([desk.statuses, desk.levels, desk.fits, desk.monitor.isReady]).toEqual([
      ALL_STALE,
      ["unknown", "unknown"],
      false,
      false,
    ]);
    expect([desk.engine.budget("a").status, desk.engine.stress("a").status]).toEqual(["stale", "stale"]);
    expect(messagesOf(desk)).toEqual(["Source feed is behind: its ticks come 10m late, and maxLag is 62s"]);
    expect(await desk.metric('source_lag_seconds{source="feed"}')).toBe(600);
    expect([await desk.metric('source_behind{source="feed"}'), await desk.metric("feed_stale")]).toEqual([1, 1]);
  });

  test("gives the same events of its bars as a feed that is allowed to be", async () => {
    const ofBars = ({ events }) => events.filter(({ provisional, kind }) => !provisional && kind !== "data");
    const strict = await late();
    await strict.stop();
    const lenient = await late({ maxLag: "15m" });
    expect([lenient.statuses, lenient.fits, messagesOf(lenient)]).toEqual([ALL_OK, true, []]);
    expect(select(ofBars(strict), { type: "risk" })).toHaveLength(6);
    expect(ofBars(strict)).toEqual(ofBars(lenient));
  });

  test("is ok again once it has caught up", async () => {
    const desk = await late();
    await desk.sources[0].send(desk.ticks(["A", "B"], Date.now() - 10 * MINUTE, Date.now()));
    await desk.pass(SECOND);
    expect([desk.statuses, desk.monitor.isReady, messagesOf(desk)]).toEqual([ALL_OK, true, []]);
  });

  test("is not judged under clock: replay", async () => {
    const desk = await late({ clock: "replay" });
    expect([desk.statuses, desk.monitor.watch.clock, await desk.metric("feed_replay")]).toEqual([ALL_OK, "replay", 1]);
  });
});

test.each(["auto", "replay"])(
  "an hour of backlog is never ok under clock: %s, and its loss is found",
  async (clock) => {
    const desk = new LiveDesk({ clock, sources: [topic("ticks")] });
    desk.priceAt = (
      (calm) => (symbol, timeMs) =>
        calm(symbol, timeMs) * (timeMs > NOON - 5 * MINUTE ? 0.9 : 1)
    )(desk.priceAt);
    await desk.start([NOON - 3 * HOUR, NOON - HOUR], { connects: false });
    const [ticks] = desk.sources;
    await ticks.connect({ backlog: true });
    await desk.pass(10 * SECOND, { ticks: null }, async (second) => {
      expect([desk.statuses, desk.fits, desk.monitor.isReady]).toEqual([ALL_STALE, false, false]);
      const fromMs = NOON - HOUR + (second - 1) * 5 * MINUTE;
      await ticks.send(desk.ticks(["A", "B"], fromMs, fromMs + 5 * MINUTE), true);
    });
    expect(messagesOf(desk)).toEqual([expect.stringMatching(/^Source ticks is behind: it has a backlog/)]);
    await ticks.send(desk.ticks(["A", "B"], NOON - 10 * MINUTE, Date.now()));
    await desk.pass(SECOND);
    expect([desk.statuses, desk.levels, desk.monitor.isReady, messagesOf(desk)]).toEqual([
      ALL_OK,
      ["critical", "ok"],
      true,
      [],
    ]);
  },
);

test("a busy topic that always has a little more is not behind", async () => {
  const desk = await new LiveDesk({ sources: [topic("ticks")] }).start();
  await desk.pass(2 * MINUTE, { ticks: null }, () =>
    desk.sources[0].send(desk.ticks(["A", "B"], Date.now() - 1, Date.now()), true),
  );
  expect([desk.statuses, select(desk.events, { kind: "data" })]).toEqual([ALL_OK, []]);
});

test("a pipeline that is held up serves nothing as ok, though it cannot tell its engine", async () => {
  const desk = await new LiveDesk({ staleAfter: "1d" }).start();
  await desk.pass(2 * MINUTE);
  desk.skip(63 * SECOND);
  expect([desk.statuses, desk.monitor.isReady]).toEqual([ALL_STALE, false]);
});

test("a late feed is not behind once it has come as far as the close", async () => {
  const session = { timezone: "UTC", hours: ["09:00-12:00"] };
  const desk = await new LiveDesk({ session }).start([NOON - 2 * HOUR, NOON - 5 * MINUTE]);
  await desk.pass(5 * MINUTE - SECOND, { feed: 5 * MINUTE });
  expect(desk.statuses).toEqual(ALL_STALE);
  await desk.pass(10 * SECOND, { feed: null });
  expect([desk.statuses, desk.engine.lastBar.endMs]).toEqual([ALL_OK, NOON]);
});

test("a thin feed that is delayed by design is no later for its pauses", async () => {
  const desk = await new LiveDesk({ maxLag: "20m", staleAfter: "1h" }).start([NOON - 2 * HOUR, NOON - 15 * MINUTE]);
  await desk.pass(15 * MINUTE, { feed: null }, async (second) => {
    const timeMs = Date.now() - 15 * MINUTE;
    if (second % 420 === 1) await desk.sources[0].send(desk.ticks(["A", "B"], timeMs, timeMs + 1));
    expect(desk.monitor.watch.lagsMs.get("feed")).toBe(15 * MINUTE);
  });
});

test("a feed that repeats its last trade after the close is not late, and the last bar closes", async () => {
  const desk = await new LiveDesk({ session: { timezone: "UTC", hours: ["09:00-12:01"] } }).start();
  await desk.pass(58 * SECOND);
  const last = desk.ticks(["A", "B"], Date.now(), Date.now() + 1);
  await desk.pass(3 * MINUTE, { feed: null }, () => desk.sources[0].send(last));
  expect([desk.statuses, desk.engine.lastBar.endMs, messagesOf(desk)]).toEqual([ALL_OK, NOON + MINUTE, []]);
});

describe("clock: auto", () => {
  async function startingAgo(ageMs) {
    const desk = await new LiveDesk().start([NOON - ageMs - 2 * HOUR, NOON - ageMs]);
    await desk.pass(2 * MINUTE, { feed: ageMs });
    return desk;
  }

  test.each([
    [8, "replay", ALL_OK],
    [6, "live", ALL_STALE],
  ])("takes a feed from %i days ago for %s", async (days, clock, statuses) => {
    const desk = await startingAgo(days * DAY);
    expect([desk.monitor.watch.clock, desk.statuses]).toEqual([clock, statuses]);
  });

  test("turns live when a recording reaches the present, and never back", async () => {
    const desk = await startingAgo(8 * DAY);
    await desk.pass(2 * MINUTE);
    await desk.stop();
    desk.skip(30 * DAY);
    await desk.start(null);
    expect([desk.monitor.watch.clock, desk.statuses]).toEqual(["live", ALL_STALE]);
    await desk.pass(2 * MINUTE, { feed: 20 * DAY });
    expect([desk.monitor.watch.clock, desk.statuses]).toEqual(["live", ALL_STALE]);
  });
});

describe("with two sources", () => {
  async function two(lineOf = socket, symbols = ["B"]) {
    const desk = await new LiveDesk({
      staleAfter: "1h",
      sources: [socket("one", ["A"]), lineOf("two", symbols)],
    }).start();
    await desk.pass(2 * MINUTE);
    return desk;
  }

  test.each([
    ["socket", socket],
    ["topic", topic],
  ])("a %s that is down makes only its own books stale", async (_, lineOf) => {
    const desk = await two(lineOf);
    await desk.sources[1].drop();
    await desk.pass(3 * MINUTE + 5 * SECOND, { two: null });
    expect([desk.statuses, desk.levels, desk.barAgeMs]).toEqual([
      ["ok", "stale", "stale"],
      ["ok", "unknown"],
      5 * SECOND,
    ]);
    expect(desk.engine.booksBehind().map(({ portfolio }) => portfolio)).toEqual(["b", "firm"]);
    expect(desk.engine.whatIf([{ portfolio: "a", symbol: "B", quantity: 1 }]).fits).toBe(false);
    await desk.sources[1].connect();
    await desk.pass(MINUTE);
    expect(desk.statuses).toEqual(ALL_OK);
  });

  test("so does one that is late", async () => {
    const desk = await two();
    await desk.pass(3 * MINUTE + 5 * SECOND, { two: 10 * MINUTE });
    expect([desk.statuses, desk.barAgeMs]).toEqual([["ok", "stale", "stale"], 5 * SECOND]);
  });

  test("a symbol that both bring outlasts the loss of one", async () => {
    const desk = await two(socket, ["A", "B"]);
    await desk.sources[0].drop();
    await desk.pass(3 * MINUTE, { one: null });
    expect(desk.statuses).toEqual(ALL_OK);
  });

  test("a topic that is soon back loses no tick", async () => {
    const desk = await two(topic);
    await desk.pass(55 * SECOND);
    const [downMs, { 1: ticks }] = [Date.now(), desk.sources];
    await ticks.drop();
    await desk.pass(15 * SECOND, { two: null });
    await ticks.connect({ backlog: true });
    await ticks.send(desk.ticks(["B"], downMs + SECOND, Date.now(), SECOND));
    await desk.pass(SECOND);
    expect([desk.monitor.counters.rejected.get("late"), desk.statuses]).toEqual([0, ALL_OK]);
  });
});

test("start-up says how far it has come", async () => {
  const desk = new LiveDesk();
  const seen = [];
  desk.onHistory = () => seen.push([desk.monitor.isReady, desk.monitor.progress]);
  await desk.start();
  expect([...seen, desk.monitor.progress]).toEqual([[false, "Reading the history"], undefined]);
  expect(desk.logged).toContain("Reading the history");
});
