import fc from "fast-check";
import { expect, test } from "vitest";
import { randomPrices, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";

const rows = randomPrices(["A", "B", "UNHELD"], 101);
const portfolios = {
  book: { parent: "firm", positions: { A: 100 } },
  other: { parent: "firm", positions: { B: 50 } },
  firm: {},
};

async function ready(limits, method = "historical") {
  const desk = new TestDesk({ models: { main: { method, window: 100 } }, portfolios, limits });
  await desk.bars(rows);
  return desk;
}

test("what-if changes nothing, and equals the figures after the real fills", async () => {
  const trade = fc.record({
    portfolio: fc.constantFrom("book", "other", "firm"),
    symbol: fc.constantFrom("A", "B", "UNHELD", "UNSEEN"),
    quantity: fc.integer({ min: -300, max: 300 }).filter(Boolean),
    price: fc.constant(97),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(trade, { minLength: 1, maxLength: 3 }),
      fc.constantFrom("fhs", "parametric"),
      async (trades, method) => {
        const desk = await ready([{ portfolio: "firm", measure: "es", max: 2000 }], method);
        const state = structuredClone(desk.engine.save());
        const report = desk.queries.whatIf(trades);
        expect(desk.engine.save()).toEqual(state);
        for (const { portfolio, before } of report.portfolios)
          expect(desk.risk({ portfolio })).toMatchObject(JSON.parse(JSON.stringify(before)));
        for (const fill of trades) await desk.trade(fill);
        for (const { portfolio, after } of report.portfolios)
          expect(desk.risk({ portfolio })).toMatchObject(JSON.parse(JSON.stringify(after)));
        expect(report.limits[0].headroom).toBe(2000 - desk.risk({ portfolio: "firm" }).es);
      },
    ),
    { numRuns: 15 },
  );
});

test("the largest size is set by the tightest limit up the hierarchy", async () => {
  const { A, B } = rows[100];
  const desk = await ready([
    { id: "own", portfolio: "book", measure: "gross", max: 400 * A },
    { id: "firm", portfolio: "firm", measure: "gross", max: 250 * A + 50 * B },
    { id: "elsewhere", portfolio: "other", measure: "gross", max: 1 },
  ]);
  const report = desk.queries.whatIf([{ portfolio: "book", symbol: "A", quantity: 200 }]);
  expect(report).toMatchObject({
    fits: false,
    limits: [
      { id: "own", level: "ok" },
      { id: "firm", level: "critical" },
    ],
    largest: { boundBy: "firm" },
  });
  expectRelative(report.largest.trades[0].quantity, 150, 1e-6);
});

test("for a book in breach, a hedge fits though nothing smaller does, and more of the same never fits", async () => {
  const desk = await ready([{ portfolio: "book", measure: "net", max: 10 * rows[100].A }]);
  expectRelative(desk.queries.whatIf([{ portfolio: "book", symbol: "A", quantity: -1 }]).largest.scale, 110, 1e-6);
  expect(desk.queries.whatIf([{ portfolio: "book", symbol: "A", quantity: 1 }])).toMatchObject({
    fits: false,
    largest: undefined,
    unbounded: false,
  });
});

test("nothing is known to fit while the feed is down, or by a stand-in", async () => {
  const desk = await ready([{ portfolio: "book", measure: "var", max: 1e6 }]);
  const unknown = { fits: false, limits: [{ level: "unknown" }], largest: undefined, unbounded: false };
  expect(desk.queries.whatIf([{ portfolio: "book", symbol: "UNSEEN", quantity: 1, price: 9 }])).toMatchObject(unknown);
  const trades = [{ portfolio: "book", symbol: "A", quantity: 1 }];
  expect(desk.queries.whatIf(trades).fits).toBe(true);
  await desk.give({ kind: "feed", notices: [], outage: "the feed is down" });
  expect(desk.queries.whatIf(trades)).toMatchObject(unknown);
});

test("with no limit any size fits; with an unknown figure none is known to", async () => {
  expect((await ready([])).queries.whatIf([{ portfolio: "book", symbol: "A", quantity: 1 }])).toMatchObject({
    fits: true,
    unbounded: true,
  });
  const report = (await ready([{ portfolio: "book", measure: "var", max: 1e9 }])).queries.whatIf([
    { portfolio: "book", symbol: "UNSEEN", quantity: 1 },
  ]);
  expect(report).toMatchObject({ fits: false, limits: [{ level: "unknown" }] });
});
