import { describe, expect, test } from "vitest";
import { START_MS, select, TestDesk } from "../../support/desk.js";
import { DAY_MS } from "./warm-desk.js";

// Each share becomes ten on the third day, and each of those is paid 1: a price of 100 is then one of 9.
const config = {
  instruments: { A: { splits: { "2024-01-03": 10 }, dividends: { "2024-01-03": 1 } } },
  portfolios: { book: { positions: { A: 10 } } },
  limits: [{ portfolio: "book", measure: "gross", max: 5000 }],
};
const onDay = (day) => START_MS + (day - 0.5) * DAY_MS;

async function deskAfter(prices) {
  const desk = new TestDesk(config);
  await desk.bars(prices.map((A) => ({ A })));
  return desk;
}

describe("on the first bar of a split", () => {
  test.each([
    ["fill", { symbol: "A", quantity: 100, price: 9 }],
    ["fill without a time", { symbol: "A", quantity: 100, time: undefined }],
    ["snapshot", { positions: { A: 200 } }],
  ])("a %s is in new shares, also before the bar has closed", async (_, trade) => {
    const desk = await deskAfter([100, 100]);
    await desk.trade({ portfolio: "book", ...trade });
    expect(desk.risk()).toMatchObject({ provisional: true, value: 2000 });
    await desk.bar({ A: 9 });
    expect(desk.risk()).toMatchObject({ value: 1800, dayPnl: 0 });
    expect(select(desk.events, { kind: "limit" })).toEqual([]);
  });

  test("so is a proposed trade", async () => {
    const { queries } = await deskAfter([100, 100]);
    const report = queries.whatIf([{ portfolio: "book", symbol: "A", quantity: 100 }]);
    expect(report).toMatchObject({ fits: true, limits: [{ after: 2000 }] });
  });
});

describe("from before a split that a bar has taken", () => {
  test("a late fill is in old shares at an old price, and earns the dividend", async () => {
    const desk = await deskAfter([100, 100, 9]);
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 10, price: 98, time: onDay(2) });
    expect(desk.risk().value).toBe(1800);
    await desk.bar({ A: 9 });
    expect(desk.risk().value).toBe(1800);
    expect(desk.risk().dayPnl).toBeCloseTo(10 * (100 - 98), 9);
  });

  test("a late snapshot is in old shares, and the fills since then each in their own", async () => {
    const desk = await deskAfter([100]);
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 1, time: onDay(2) });
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 7, time: onDay(3) });
    await desk.bars([{ A: 100 }, { A: 9 }]);
    await desk.trade({ portfolio: "book", positions: { A: 20 }, time: onDay(1) });
    desk.restart();
    await desk.bar({ A: 9 });
    expect(desk.risk().value).toBeCloseTo(((20 + 1) * 10 + 7) * 9, 9);
  });
});

test.each([
  ["at the close before a split is in old shares", "2024-01-02T16:00:00-05:00", 20],
  ["late that evening is too", "2024-01-02T23:30:00-05:00", 20],
  ["before the open on its day is in new ones", "2024-01-03T07:00:00-05:00", 200],
])("a snapshot %s", async (_, time, A) => {
  for (const [bar, bars] of [
    ["1d", 1],
    ["30m", 13],
  ]) {
    const desk = new TestDesk({ ...config, bar, session: "XNYS" });
    await desk.bars(Array(bars).fill({ A: 100 }));
    await desk.trade({ portfolio: "book", positions: { A }, time });
    expect(desk.risk().value).toBe(2000);
    await desk.bar({ A: 9 });
    expect(desk.risk()).toMatchObject({ date: "2024-01-03", value: 1800 });
  }
});
