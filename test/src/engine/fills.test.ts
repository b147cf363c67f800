import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTrade } from "../../../src/portfolio/trade-codec.js";
import { START_MS, select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";
import { DAY_MS, last, ready, rows } from "./warm-desk.js";

describe("fills", () => {
  const portfolios = {
    book: { parent: "firm", positions: { A: 100 } },
    other: { parent: "firm", positions: { B: 50 } },
    firm: {},
  };

  test("update their book and those above it at once, as provisional", async () => {
    const desk = await ready({ portfolios });
    const before = desk.risk({ portfolio: "book" });
    const events = await desk.trade({ portfolio: "book", symbol: "A", quantity: 100 });
    expect(events.map(({ portfolio, provisional }) => [portfolio, provisional])).toEqual([
      ["book", true],
      ["firm", true],
    ]);
    expectRelative(events[0].var, 2 * before.var, 1e-12);
  });

  test("are taken by the bars in event time, whenever and in whatever order they arrive", async () => {
    const at = (bar) => START_MS + bar * DAY_MS + 1;
    const trades = [
      { id: "1", portfolio: "book", symbol: "A", quantity: 0.1, price: 99, time: at(201) },
      { id: "2", portfolio: "book", positions: { B: 7, C: 3 }, time: at(202) },
      { id: "3", portfolio: "book", symbol: "B", quantity: -2, time: at(202) + 5 },
      { id: "4", portfolio: "other", symbol: "C", quantity: 500, price: 101, time: at(203) },
    ];
    const limits = [{ portfolio: "firm", measure: "gross", max: 30_000 }];
    const settled = async (arrivals) => {
      const desk = await ready({ portfolios, limits });
      for (let bar = 201; bar < 205; bar++) {
        for (const { trade } of arrivals.filter((arrival) => arrival.bar === bar)) await desk.trade(trade);
        await desk.bar(rows[bar]);
        desk.restart();
      }
      expectRelative(desk.risk({ portfolio: "book" }).value, 5 * rows[204].B + 3 * rows[204].C, 1e-12);
      return desk.events.filter(({ provisional }) => !provisional);
    };
    const dueBar = ({ time }) => Math.floor((time - START_MS) / DAY_MS);
    const expected = await settled(trades.map((trade) => ({ trade, bar: dueBar(trade) })));
    const shuffled = fc
      .shuffledSubarray(trades, { minLength: 4 })
      .chain((order) =>
        fc.tuple(...order.map((trade) => fc.integer({ min: 201, max: dueBar(trade) }).map((bar) => ({ trade, bar })))),
      );
    await fc.assert(
      fc.asyncProperty(shuffled, async (arrivals) => {
        expect(await settled(arrivals)).toEqual(expected);
      }),
      { numRuns: 8 },
    );
  });

  test("are neither undone by a late snapshot from before them, nor added to an earlier one that holds them", async () => {
    const desk = await ready({ portfolios });
    const held = () => desk.risk({ portfolio: "book" }).value / last.A;
    const startMs = desk.timeMs;
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 7, time: startMs + 30 });
    await desk.bar(last);
    await desk.trade({ portfolio: "book", positions: { A: 50 }, time: startMs + 20 });
    await desk.bar(last);
    expect(held()).toBeCloseTo(57, 9);
    await desk.trade({ portfolio: "book", symbol: "A", quantity: -50, time: startMs + 10 });
    await desk.trade({ portfolio: "book", positions: { A: 1 }, time: startMs + 5 });
    await desk.bar(last);
    expect(held()).toBeCloseTo(57, 9);
  });

  test("follow a snapshot without a time if they arrive after it, and are part of it if they arrive before", async () => {
    const desk = await ready({ portfolios });
    const held = () => desk.risk({ portfolio: "book" }).value / last.A;
    const buy = (quantity, time) => desk.trade({ portfolio: "book", symbol: "A", quantity, time });
    const startMs = desk.timeMs;
    await desk.trade({ portfolio: "book", positions: { A: 50 }, time: undefined });
    await buy(7, startMs + 30);
    await desk.bar(last);
    expect(held()).toBeCloseTo(57, 9);
    await buy(1, startMs + 40);
    await desk.bar(last);
    expect(held()).toBeCloseTo(58, 9);
    await buy(2, desk.timeMs + 1.5 * DAY_MS);
    await desk.trade({ portfolio: "book", positions: { A: 60 }, time: undefined });
    await desk.bar(last);
    await desk.bar(last);
    expect(held()).toBeCloseTo(60, 9);
  });

  test("a snapshot with a time is refused while one without awaits its bar", async () => {
    const desk = await ready({ portfolios });
    const snapshot = (id, time) => readTrade({ id, portfolio: "book", positions: { A: 50 }, time });
    const [untimed, older] = [snapshot("now"), snapshot("older", desk.timeMs - DAY_MS)];
    const refused = [{ refusal: { reason: "conflict" } }];
    expect(desk.queries.admit([untimed, older])).toMatchObject({ accepted: [untimed], refused });
    await desk.give({ kind: "trades", trades: [untimed] });
    expect(desk.queries.admit([older])).toMatchObject({ accepted: [], refused });
    await desk.bar(last);
    expect(desk.queries.admit([snapshot("newer", desk.timeMs)]).refused).toEqual([]);
  });

  test("count in the actual profit of the day but not in the hypothetical one", async () => {
    const desk = await ready({ portfolios });
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 60, side: "sell", price: last.A + 1 });
    const events = await desk.bar({ A: last.A - 2, B: last.B + 1 });
    expect(select(events, { type: "outcome", portfolio: "book" })[0].pnl).toBeCloseTo(-200, 9);
    expect(desk.risk({ portfolio: "book" }).dayPnl).toBeCloseTo(60 * 1 - 40 * 2, 9);
    expect(desk.risk({ portfolio: "firm" }).dayPnl).toBeCloseTo(-20 + 50, 9);
    await desk.bar({ A: last.A, B: last.B + 1 });
    expect(desk.risk({ portfolio: "book" }).dayPnl).toBeCloseTo(80, 9);
  });

  test("in a symbol never seen add a cautious stand-in, until it has a history", async () => {
    const desk = await ready({ portfolios });
    const before = desk.risk({ portfolio: "book" });
    const [figure] = await desk.trade({ portfolio: "book", symbol: "NEW", quantity: -100, price: last.A });
    expect(figure).toMatchObject({ status: "incomplete", reason: "NEW needs 50 more returns" });
    // Though it may well be a hedge, it adds more than the same money in a known symbol would.
    expect(figure.var - before.var).toBeGreaterThan(1.5 * before.var);
    await desk.bars(rows.slice(201, 250).map((row) => ({ ...row, NEW: row.A })));
    expect(desk.risk({ portfolio: "book" }).status).toBe("incomplete");
    await desk.bars(rows.slice(250).map((row) => ({ ...row, NEW: row.A })));
    expect(desk.risk({ portfolio: "book" }).status).toBe("ok");
  });

  test("in a symbol without any price leave the figure unknown, not smaller", async () => {
    const [figure] = await (await ready({ portfolios })).trade({ portfolio: "book", symbol: "NEW", quantity: 1 });
    expect(figure).toMatchObject({ status: "incomplete", reason: "no price yet for NEW" });
    expect(figure).not.toHaveProperty("var");
  });

  test("start a monitor whose books were all empty", async () => {
    const desk = new TestDesk({
      confidence: 0.95,
      models: { main: { method: "historical", window: 20 } },
      portfolios: { book: {} },
    });
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 10 });
    await desk.bars(rows.slice(0, 21));
    expect(desk.risk()).toMatchObject({ status: "ok", value: 10 * rows[20].A });
  });
});
