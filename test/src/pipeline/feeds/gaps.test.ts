import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { setUpMarket } from "../../../../src/definition/market-setup.js";
import { Market } from "../../../../src/market/market.js";
import { select } from "../../../support/desk.js";
import {
  ALL_OK,
  ALL_STALE,
  DAY,
  fillTopic,
  HOUR,
  LiveDesk,
  MINUTE,
  NOON,
  SECOND,
  socket,
  topic,
  wobble,
} from "./rig.js";

const FALL_MS = NOON + 5 * HOUR;
const gapsOf = (desk) => desk.dataIncidents.filter(({ message }) => message.includes("had a gap"));

/** Prices fall by a fifth some hours after the monitor has stopped. */
async function stopped(downMs, config = {}) {
  const desk = new LiveDesk(config);
  desk.priceAt = (_, timeMs) => (timeMs < FALL_MS ? 100 : 80) * wobble(timeMs);
  await desk.start();
  await desk.pass(2 * MINUTE + 5 * SECOND);
  await desk.stop();
  desk.events.length = 0;
  desk.skip(downMs);
  return desk;
}

/** Of 100 units, from the last price of the day before to that of the last bar. */
function trueDayPnl({ priceAt, engine: { lastBar } }, units = 100) {
  return units * (priceAt("A", lastBar.endMs - SECOND) - priceAt("A", lastBar.day * DAY - SECOND));
}

describe("after a long stop on a socket", () => {
  test("the stored figure is stale from the first moment", async () => {
    const desk = await stopped(62 * HOUR);
    await desk.start(null, { connects: false });
    expect([desk.statuses, desk.levels, desk.fits]).toEqual([ALL_STALE, ["unknown", "unknown"], false]);
  });

  test("the gap is alerted, is no part of the day's profit, and widens VaR", async () => {
    const desk = await stopped(62 * HOUR);
    await desk.start([NOON - 2 * HOUR, NOON]);
    const before = desk.figure("a");
    await desk.pass(MINUTE);
    expect(desk.figure("a")).toMatchObject({ status: "ok", dayPnl: undefined });
    expect([desk.levels, select(desk.events, { kind: "limit" })]).toEqual([["unknown", "ok"], []]);
    expect(gapsOf(desk)[0].message).toMatch(/^Source feed had a gap: the prices of A, B from 2024-01-10T12:02:05/);
    // The fall implies 0.37% a bar, against 0.1% before.
    const implied = (1.645 * 8000 * Math.log(100 / 80)) / Math.sqrt(62 * 60);
    expect(before.var).toBeLessThan(0.5 * implied);
    expect(desk.figure("a").var / implied).toBeCloseTo(1, 0.7);
  });

  test("the next day is known again", async () => {
    const desk = await stopped(59 * HOUR + 56 * MINUTE);
    await desk.start(null);
    await desk.pass(MINUTE);
    expect([desk.figure("a").dayPnl, gapsOf(desk).length]).toEqual([undefined, 1]);
    await desk.pass(2 * MINUTE);
    expect([desk.levels, gapsOf(desk)]).toEqual([["ok", "ok"], []]);
    expect(desk.figure("a").dayPnl).toBeCloseTo(trueDayPnl(desk), 8);
  });

  test("a refreshed history fills the bars in, with no old alerts", async () => {
    const desk = await stopped(62 * HOUR);
    await desk.start([NOON - 2 * HOUR, Date.now()]);
    await desk.pass(MINUTE);
    expect([desk.statuses, desk.levels]).toEqual([ALL_OK, ["ok", "ok"]]);
    expect(desk.figure("a").dayPnl).toBeCloseTo(trueDayPnl(desk), 8);
    expect(
      select(desk.events, { type: "alert" }).filter(({ kind, state }) => kind !== "model" && state === "firing"),
    ).toEqual([]);
    expect(select(desk.events, { type: "risk", portfolio: "a" })).toHaveLength(2);
    const { var: filledIn } = desk.figure("a");
    await desk.stop();

    const fresh = new LiveDesk({ nowMs: Date.now() });
    fresh.priceAt = desk.priceAt;
    await fresh.start([NOON - 2 * HOUR, Date.now()]);
    expect(filledIn / fresh.figure("a").var).toBeCloseTo(1, 6);
  });

  test("fills that can be read again go into the bars of their own time", async () => {
    const desk = await stopped(14 * HOUR, { fills: [fillTopic("fills")] });
    await desk.start([NOON - 2 * HOUR, Date.now()]);
    await desk.fills[0].trade({ id: 1, portfolio: "a", symbol: "A", quantity: 50, price: 100, time: NOON + HOUR });
    await desk.pass(MINUTE + 10 * SECOND);
    expect(desk.figure("a").dayPnl).toBeCloseTo(trueDayPnl(desk, 150), 8);
  });

  test("a symbol that the history lacks has a gap of its own", async () => {
    const desk = await stopped(62 * HOUR);
    await desk.start([NOON - 2 * HOUR, Date.now()], { symbols: ["A"] });
    await desk.pass(MINUTE);
    expect([desk.figure("a").dayPnl, desk.figure("b").dayPnl]).toEqual([
      expect.closeTo(trueDayPnl(desk), 8),
      undefined,
    ]);
    expect(gapsOf(desk)[0].message).toContain("the prices of B from");
  });

  test("a history of the last two hours leaves the gap before them", async () => {
    const desk = await stopped(66 * HOUR);
    await desk.start([Date.now() - 2 * HOUR, Date.now()]);
    await desk.pass(MINUTE);
    expect([desk.figure("a").dayPnl, desk.levels, gapsOf(desk).length]).toEqual([undefined, ["unknown", "ok"], 1]);
  });

  test("a topic whose producer was dead meanwhile has missed the close too", async () => {
    const desk = await stopped(62 * HOUR, { sources: [topic("ticks")] });
    await desk.start(null);
    await desk.pass(MINUTE + 5 * SECOND);
    expect([desk.figure("a").dayPnl, desk.levels]).toEqual([undefined, ["unknown", "ok"]]);
  });

  test("a history that cannot be read does not prevent the start", async () => {
    const desk = await stopped(62 * HOUR);
    desk.onHistory = () => {
      throw new Error("no such file");
    };
    await desk.start();
    expect(desk.logged).toContainEqual(expect.stringMatching(/could not be read.*no such file/));
  });

  test("a second restart before any tick does not forget the gap", async () => {
    const desk = await stopped(62 * HOUR);
    await desk.start([NOON - 2 * HOUR, Date.now()], { symbols: ["A"] });
    await desk.pass(SECOND, { feed: null });
    await desk.stop();
    await desk.start(null);
    await desk.pass(MINUTE);
    expect([typeof desk.figure("a").dayPnl, desk.figure("b").dayPnl]).toEqual(["number", undefined]);
  });
});

test("a gap within the day leaves its profit exact", async () => {
  const desk = await stopped(0, { nowMs: NOON - 12 * HOUR });
  desk.skip(3 * HOUR);
  await desk.start(null);
  await desk.pass(MINUTE);
  expect([desk.figure("a").dayPnl, gapsOf(desk).length]).toEqual([expect.closeTo(trueDayPnl(desk), 8), 1]);
});

test.each([
  ["ten seconds", 10 * SECOND, {}],
  ["the night", 21 * HOUR - 2 * MINUTE, { session: { timezone: "UTC", hours: ["09:00-12:02"] } }],
])("a stop for %s is no gap", async (_, downMs, config) => {
  const desk = await stopped(downMs, config);
  await desk.start(null);
  await desk.pass(MINUTE);
  expect([desk.statuses, gapsOf(desk), typeof desk.figure("a").dayPnl]).toEqual([ALL_OK, [], "number"]);
});

test.each([
  ["socket", socket],
  ["topic", topic],
])("a first start on an old history is a gap on a %s too", async (_, lineOf) => {
  const desk = await new LiveDesk({ sources: [lineOf("feed")] }).start([NOON - 50 * HOUR, NOON - 48 * HOUR]);
  await desk.pass(MINUTE + 5 * SECOND);
  expect([desk.figure("a").dayPnl, gapsOf(desk).length]).toEqual([undefined, 1]);
});

test.each(["down", "silent"])(
  "a socket that is %s over the close leaves the next day's profit unknown",
  async (how) => {
    const desk = await new LiveDesk({ nowMs: NOON + 12 * HOUR - 8 * MINUTE }).start();
    await desk.pass(2 * MINUTE);
    if (how === "down") await desk.sources[0].drop();
    await desk.pass(7 * MINUTE, { feed: null });
    if (how === "down") await desk.sources[0].connect();
    await desk.pass(MINUTE + 5 * SECOND);
    expect([desk.statuses, desk.figure("a").dayPnl, gapsOf(desk).length]).toEqual([
      ALL_OK,
      undefined,
      Number(how === "down"),
    ]);
  },
);

test("a daily bar whose close was missed is a gap, though no bar is missing", async () => {
  const desk = await new LiveDesk({ bar: "1d" }).start([NOON - 3 * DAY, NOON - 12 * HOUR]);
  await desk.pass(10 * SECOND);
  await desk.stop();
  desk.skip(DAY);
  await desk.start(null);
  await desk.pass(SECOND);
  expect(gapsOf(desk)).toHaveLength(1);
});

test("a backlog that holds the bars over the close is no gap in the ticks that kept coming", async () => {
  const [ticks, fills] = [socket("feed"), fillTopic("fills")];
  const nowMs = NOON + 12 * HOUR - 8 * MINUTE;
  const desk = await new LiveDesk({ sources: [ticks], fills: [fills], nowMs, idleTimeout: "1m" }).start();
  await desk.pass(2 * MINUTE);
  await fills.send([], true);
  await desk.pass(5 * MINUTE + 15 * SECOND);
  await desk.pass(20 * SECOND, { feed: null });
  await fills.drop();
  await desk.pass(30 * SECOND, { feed: null });
  await fills.connect();
  await desk.pass(3 * MINUTE);
  expect([desk.statuses, desk.figure("a").dayPnl, gapsOf(desk)]).toEqual([ALL_OK, expect.any(Number), []]);
});

test("a thin source whose ticks come too late for the close leaves the next day's profit unknown", async () => {
  const [prompt, thin] = [socket("prompt", ["A"]), socket("thin", ["B"])];
  const desk = await new LiveDesk({ sources: [prompt, thin], nowMs: NOON + 12 * HOUR - 6 * MINUTE }).start();
  await desk.pass(2 * MINUTE);
  await desk.pass(MINUTE, { thin: null });
  // Within maxLag, and after the bar has closed without it.
  for (let minute = 0; minute < 4; minute++) {
    await desk.pass(30 * SECOND, { thin: null });
    await thin.send(desk.ticks(["B"], Date.now() - 45 * SECOND, Date.now() - 44 * SECOND));
    await desk.pass(30 * SECOND, { thin: null });
  }
  await desk.pass(MINUTE + 5 * SECOND);
  expect([desk.statuses, desk.figure("a").dayPnl, desk.figure("b").dayPnl]).toEqual([
    ALL_OK,
    expect.any(Number),
    undefined,
  ]);
});

test("a second gap before the first bar does not hide that the first held a close", async () => {
  const desk = await stopped(20 * HOUR);
  await desk.start(null);
  await desk.pass(5 * SECOND);
  await desk.sources[0].drop();
  desk.skip(3 * MINUTE);
  await desk.sources[0].connect();
  await desk.pass(2 * MINUTE);
  const figures = select(desk.events, { type: "risk", portfolio: "a", date: "2024-01-11", provisional: undefined });
  expect(figures.map(({ dayPnl }) => dayPnl)).toEqual([undefined, undefined, undefined]);
});

test("a blind spell that ended after the last checkpoint is no gap at the next start", async () => {
  const desk = await stopped(10 * SECOND);
  await desk.start();
  // As if it were killed before its next checkpoint.
  const commit = desk.store.commit.bind(desk.store);
  desk.store.commit = (all) => commit({ ...all, checkpoint: undefined });
  await desk.pass(5 * MINUTE);
  await desk.stop();
  desk.skip(MINUTE);
  await desk.start();
  await desk.pass(MINUTE);
  expect([desk.statuses, gapsOf(desk)]).toEqual([ALL_OK, []]);
});

test("a socket whose ticks are older than the refreshed history stays behind between them", async () => {
  const desk = await stopped(20 * MINUTE);
  await desk.start();
  await desk.pass(SECOND, { feed: 10 * MINUTE });
  await desk.pass(10 * SECOND, { feed: null });
  expect(desk.monitor.whyNotReady).toContain("its ticks come 10m late");
});

describe("a gap in a chain of futures", () => {
  const future = (expiryMs) => ({ future: { root: "F", expiry: new Date(expiryMs).toISOString() } });
  const instruments = {
    OLD: future(NOON - HOUR),
    FRONT: future(NOON + 5 * MINUTE),
    A: future(NOON + 30 * DAY),
    UNLISTED: future(NOON + 60 * DAY),
  };
  const history = [NOON - 2 * HOUR, NOON];
  const symbols = ["OLD", "FRONT", "A", "B"];

  test("names no rank, and no contract that had expired or has yet to be listed", async () => {
    const desk = await new LiveDesk({ instruments, sources: [socket("feed", ["FRONT", "A", "B"])] }).start(history, {
      symbols,
    });
    await desk.pass(MINUTE + 5 * SECOND);
    await desk.stop();
    desk.skip(HOUR);
    await desk.start(null);
    await desk.pass(MINUTE);
    const named = gapsOf(desk).flatMap(({ message }) => /prices of (.*) from/.exec(message)[1].split(", "));
    expect(named.toSorted()).toEqual(["A", "B", "FRONT"]);
  });

  test.each([
    ["socket", socket],
    ["topic", topic],
  ])("is alerted for a %s whose only contract expired meanwhile", async (_, lineOf) => {
    const front = lineOf("front", ["FRONT"]);
    const desk = await new LiveDesk({ instruments, sources: [socket("feed"), front] }).start(history, { symbols });
    await desk.pass(MINUTE + 5 * SECOND);
    await front.drop();
    await desk.pass(5 * MINUTE, { front: null });
    await front.connect();
    await desk.pass(MINUTE + 10 * SECOND, { front: null });
    expect(gapsOf(desk).map(({ message }) => message)).toEqual([
      expect.stringContaining("Source front had a gap: the prices of FRONT from"),
    ]);
  });
});

test("an implied volatility misses what its option's quotes miss, and nothing else", () => {
  const option = { type: "put", underlying: "A", strike: 100, expiry: "2024-06-21", volatility: "implied", rate: 0 };
  const portfolios = { a: { positions: { P: 1, B: 1 } } };
  const { grid, quotings } = setUpMarket(
    settingsOf({ bar: "1m", instruments: { P: { option } }, portfolios }).definition,
  );
  const market = new Market(grid, quotings);
  const missedBars = (symbol) => {
    market.miss([[symbol, NOON]], NOON + HOUR);
    return market.peek("P#IV").state.missed?.bars;
  };
  expect([missedBars("B"), missedBars("P")]).toEqual([undefined, 60]);
});
