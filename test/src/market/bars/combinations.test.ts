import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { setUpMarket } from "../../../../src/definition/market-setup.js";
import { select, TestDesk } from "../../../support/desk.js";
import { minuteOf, TOKYO, utc } from "../calendars.js";
import { Rig, START_MS } from "./rig.js";

const portfolios = { book: { positions: { A: 10 } } };
const marketOf = (config) => setUpMarket(settingsOf({ portfolios, ...config }).definition);
const at = (time, ...rest) => [(utc(time) - START_MS) / 1000, ...rest];
const calm = (time, price = 100) =>
  Array.from({ length: 20 }, (_, i) => [at(time)[0] + i, price * (1 + (i % 2) / 10_000)]);
const closesOf = ({ bars }) => bars.map(({ endMs, prices }) => [minuteOf(endMs), ...prices]);

/** The profit of each day, as the engine finds it from the bars. */
async function dailyProfits(config, bars) {
  const desk = new TestDesk({ portfolios, ...config });
  for (const bar of bars) await desk.give({ kind: "bar", bar, isHistory: false });
  return select(desk.events, { type: "risk" }).map(({ dayPnl }) => Math.round(dayPnl * 1e6) / 1e6 + 0);
}

test.each([
  [{ splits: { "2026-03-10": "2:1" } }, 100, 50],
  [{ dividends: { "2026-03-10": 5 } }, 100, 95],
  [{ splits: { "2026-03-10": "2:1" }, inverted: true }, 0.01, 0.02],
])("on the ex-date of %j, a print at the old price is off-market", (A, before, after) => {
  const rig = new Rig(marketOf({ bar: "1m", session: "XNYS", instruments: { A } }));
  rig.send(calm("2026-03-09T19:59", before)).restore();
  rig.send([at("2026-03-10T13:30:01", after), at("2026-03-10T13:30:02", before), at("2026-03-10T13:31:01", after)]);
  expect([
    rig
      .end()
      .bars.map(({ prices }) => prices[0])
      .slice(1),
    rig.reasons,
  ]).toEqual([[after, after], ["off_market"]]);
});

test("a bar's first print gives way to the tick that refutes it, even if that is the earlier", () => {
  const rig = new Rig().send([...calm("2026-03-06T15:00"), [61.5, 50], [61, 100]]).end();
  expect(rig.closes[1]).toEqual([60, 100]);
});

describe("on daily bars, a split in another time zone is no profit", () => {
  const actions = { splits: { "2026-03-11": "2:1" } };
  const inTokyo = { session: TOKYO, instruments: { A: { session: "XNYS", ...actions } } };
  const sydney = { timezone: "Australia/Sydney", hours: "10:00-16:00" };

  test.each([
    ["behind", inTokyo, ["09T19:00", "10T19:00"], ["11T19:00", "12T19:00"]],
    [
      "ahead",
      { instruments: { A: { session: sydney, ...actions } } },
      ["09T04:00", "10T04:00"],
      ["10T23:30", "11T04:00", "12T04:00"],
    ],
  ])("where its date is %s", async (_, config, before, after) => {
    const ticksAt = (times, price) => times.flatMap((time) => Array(2).fill(at(`2026-03-${time}`, price)));
    const rig = new Rig(marketOf({ bar: "1d", ...config })).send([...ticksAt(before, 100), ...ticksAt(after, 50)]);
    expect(await dailyProfits(config, rig.end().bars)).toEqual([0, 0, 0, 0]);
  });

  test("where closes come with a date alone, after a holiday", async () => {
    const A = { session: "XNYS", splits: { "2026-01-20": "2:1" } };
    const config = { session: TOKYO, instruments: { A } };
    const closes = [at("2026-01-16T06:00", 100), at("2026-01-20T06:00", 50), at("2026-01-21T06:00", 50)];
    const rig = new Rig(marketOf({ bar: "1d", ...config })).send(closes, { areCloses: true });
    expect(await dailyProfits(config, rig.end().bars)).toEqual([0, 0, 0]);
  });
});

describe("a bar that is open when the session changes", () => {
  const xnys = (exceptions) => ({ calendar: "XNYS", ...exceptions });
  const holiday = xnys({ holidays: ["2026-03-09"] });
  const early = xnys({ earlyCloses: { "2026-03-10": "13:00" } });
  const ticks = [
    at("2026-03-10T16:40", 100),
    at("2026-03-10T16:41", 7, "B"),
    at("2026-03-10T16:42", 100),
    at("2026-03-10T16:43", 100),
    at("2026-03-10T16:50", 100.2),
  ];

  test.each([
    ["1d", "XNYS", holiday],
    ["1d", holiday, "XNYS"],
    ["1d", "XNYS", early],
    ["1h", "XNYS", early],
    ["1h", "XNYS", { timezone: "America/New_York", hours: "09:00-16:00" }],
  ])("is as if the new hours had always held (%#)", (bar, from, to) => {
    const rig = new Rig(marketOf({ bar, session: from })).send(ticks.slice(0, 4));
    Object.assign(rig.settings, marketOf({ bar, session: to }));
    rig.restore();
    expect(rig.send(ticks.slice(4)).end().bars).toEqual(new Rig(rig.settings).send(ticks).end().bars);
  });

  test("keeps its price if an early close is declared just too late", () => {
    const rig = new Rig(marketOf({ bar: "1d", session: "XNYS" })).send(calm("2026-03-10T17:04"));
    Object.assign(rig.settings, marketOf({ bar: "1d", session: early }));
    rig.restore();
    expect(closesOf(rig.end())).toEqual([["2026-03-10T17:00", 100.01]]);
  });
});
