import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Engine } from "../../../src/engine/engine.js";
import { Stepper } from "../../../src/pipeline/stepper.js";
import { readTrade } from "../../../src/portfolio/trade-codec.js";
import { randomPrices, START_MS, select, TestDesk } from "../../support/desk.js";

const BAR_MS = 6 * 3_600_000;
const config = {
  bar: "6h",
  models: { main: { method: "riskmetrics", window: 30, seasonality: false } },
  exchangeRates: { EUR: { symbol: "FX", inverted: false } },
  instruments: { A: { splits: { "2024-01-10": 2 } }, E: { currency: "EUR" } },
  portfolios: {
    firm: {},
    one: { parent: "firm", positions: { A: 10, E: 5 } },
    two: { parent: "firm", positions: { B: 3 } },
  },
};
const WARM_BARS = 32;
const SPLIT_BAR = 36;
const rows = randomPrices(["A", "B", "E", "FX"], 48, 3, 0.004).map((row, t) => ({
  ...row,
  A: row.A / (t >= SPLIT_BAR ? 2 : 1),
}));
const timeIn = (bar) => START_MS + bar * BAR_MS + 1000;

async function warmDesk(more = {}) {
  const desk = new TestDesk({ ...config, ...more });
  await desk.bars(rows.slice(0, WARM_BARS), true);
  await desk.give({ kind: "start" });
  return desk;
}

/** Through the same checks as the pipeline. Returns the causes of refusal. */
async function send(desk, ...messages) {
  const { accepted, refused } = desk.queries.admit(
    messages.map((message) => ({ ...readTrade(message), ...message.extra })),
  );
  if (accepted.length > 0) await desk.give({ kind: "trades", trades: accepted });
  return refused.map(({ refusal }) => refusal.message);
}

const positionsOf = (desk) =>
  Object.fromEntries(
    desk.queries
      .portfolios()
      .map(({ name, positions }) => [
        name,
        Object.fromEntries(positions.map(({ symbol, quantity }) => [symbol, quantity])),
      ]),
  );
const profitsOf = (desk) => ["one", "two", "firm"].map((portfolio) => desk.queries.figures({ portfolio })[0].dayPnl);
const statesOf = (desk) =>
  Object.fromEntries(desk.queries.trades({ limit: 99 }).trades.map(({ id, state }) => [id, state]));
const openAlerts = (desk) => select(desk.queries.incidents(), { kind: "data", state: "firing" });

/** @param arrivals Each message with the bar during which it arrives. */
async function play(arrivals, lastBar, restartAt) {
  const desk = await warmDesk();
  for (let bar = WARM_BARS; bar <= lastBar; bar++) {
    for (const [at, message] of arrivals) if (at === bar) expect(await send(desk, message)).toEqual([]);
    if (bar === restartAt) desk.restart();
    await desk.bar(rows[bar]);
  }
  return desk;
}

test("in any order, across days, a split, a snapshot and a restart, the books end as if the right trade alone had come", async () => {
  const version = fc.record({
    portfolio: fc.constantFrom("one", "two"),
    quantity: fc.constantFrom(-7, 4, 1000),
    factor: fc.constantFrom(0.014, 0.999, 1.002, 10),
  });
  const story = fc.record({
    symbol: fc.constantFrom("A", "B", "E"),
    tradedIn: fc.integer({ min: WARM_BARS, max: WARM_BARS + 5 }),
    versions: fc.array(version, { minLength: 1, maxLength: 3 }),
    isCancelled: fc.boolean(),
    delays: fc.array(fc.nat(3), { minLength: 4, maxLength: 4 }),
    order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    snapshotAfter: fc.option(fc.nat(3), { nil: undefined }),
    restartAfter: fc.nat(3),
    extraBars: fc.nat(1),
  });
  await fc.assert(
    fc.asyncProperty(
      story,
      async ({ symbol, tradedIn, versions, isCancelled, delays, order, snapshotAfter, restartAfter, extraBars }) => {
        const time = timeIn(tradedIn);
        const fills = versions.map(({ portfolio, quantity, factor }, i) => ({
          id: `F${i}`,
          // A trade that moves to a book after that book's snapshot is part of the snapshot, like any late fill.
          portfolio: snapshotAfter === undefined ? portfolio : "one",
          symbol,
          quantity,
          price: rows[tradedIn][symbol] * factor,
          time,
          corrects: i > 0 ? `F${i - 1}` : undefined,
        }));
        const last = fills.at(-1);
        const messages = [
          ...fills,
          ...(isCancelled ? [{ id: "X", portfolio: last.portfolio, cancels: last.id, time }] : []),
        ];
        const shuffled = order.flatMap((i) => messages[i] ?? []);
        // Some version is there in time, as it is known only from one what the market was then.
        const first = shuffled.find(({ cancels }) => !cancels);
        const arrivals = shuffled.map((message, i) => [tradedIn + (message === first ? 0 : delays[i]), message]);
        const snapshotBar = tradedIn + snapshotAfter;
        const snapshots =
          snapshotAfter === undefined
            ? []
            : [[snapshotBar, { id: "S", portfolio: "one", positions: { A: 50, B: 2 }, time: timeIn(snapshotBar) + 1 }]];
        const lastBar = Math.max(...[...arrivals, ...snapshots].map(([bar]) => bar)) + extraBars;
        const amended = await play([...arrivals, ...snapshots], lastBar, tradedIn + restartAfter);
        const right = isCancelled ? [] : [[tradedIn, { ...last, corrects: undefined }]];
        const alone = await play([...right, ...snapshots], lastBar);
        expect(positionsOf(amended)).toEqual(positionsOf(alone));
        expect(profitsOf(amended)).toEqual(profitsOf(alone).map((profit) => expect.closeTo(profit, 4)));
      },
    ),
    { numRuns: 150 },
  );
});

describe("a purchase at a mistyped price", () => {
  const limits = [{ id: "loss", portfolio: "two", measure: "dayLoss", max: 100 }];
  const market = rows[WARM_BARS].B;
  const fallen = { ...rows[WARM_BARS], B: market - 1 };
  const heldLoss = 1000 * (market - 1 - rows[WARM_BARS - 1].B);

  async function mistyped(price) {
    const desk = await warmDesk({
      limits,
      portfolios: { ...config.portfolios, two: { parent: "firm", positions: { B: 1000 } } },
    });
    await send(desk, {
      id: "typo",
      portfolio: "two",
      symbol: "B",
      quantity: 100,
      price,
      time: timeIn(WARM_BARS),
      extra: { sender: "oms" },
    });
    expect(openAlerts(desk)).toMatchObject([{ portfolio: "two", trades: ["typo"] }]);
    await desk.bar(fallen);
    return desk;
  }

  test("that flatters is booked at the market's, and hides no breach", async () => {
    const desk = await mistyped(1.4);
    expect([positionsOf(desk).two, profitsOf(desk)[1], desk.queries.limits()[0].level]).toEqual([
      { B: 1100 },
      expect.closeTo(heldLoss, 6),
      "critical",
    ]);
    expect(desk.queries.trades({ limit: 1 }).trades).toMatchObject([
      {
        id: "typo",
        sender: "oms",
        state: "booked",
        doubt: { counted: expect.closeTo(fallen.B), incident: openAlerts(desk)[0].id },
      },
    ]);
  });

  test("that hurts counts as it is", async () => {
    const desk = await mistyped(1000);
    expect(profitsOf(desk)[1]).toBeCloseTo(heldLoss + 100 * (fallen.B - 1000), 6);
  });

  test("that breaks a limit on the day's loss is named as its cause", async () => {
    const desk = await warmDesk({ limits });
    await send(desk, { id: "typo", portfolio: "two", symbol: "B", quantity: 100, price: 1000 });
    await desk.bar(rows[WARM_BARS]);
    expect(select(desk.queries.incidents(), { kind: "limit" })).toMatchObject([{ cause: "trade", trades: ["typo"] }]);
  });

  test("is acknowledged on every shard, though one has its incident", async () => {
    const desks = await Promise.all([0, 1, 2].map(() => warmDesk()));
    for (const [index, desk] of desks.entries()) {
      desk.stepper = new Stepper(new Engine(desk.engine.save(), { index, count: 3 }), desk.fit);
      await send(desk, { id: "typo", portfolio: "two", symbol: "B", quantity: 100, price: 1.4 });
      await desk.bar(rows[WARM_BARS]);
    }
    const incidents = desks.flatMap(openAlerts);
    expect(incidents).toHaveLength(1);
    for (const desk of desks)
      await desk.give({ kind: "acknowledge", incident: incidents[0].id, by: "head", comment: "" });
    const profit = 3 * (market - rows[WARM_BARS - 1].B) + 100 * (market - 1.4);
    expect(desks.map(({ parts }) => parts.books.named("two").dayPnl)).toEqual(Array(3).fill(expect.closeTo(profit, 6)));
    expect(desks.flatMap(({ audit }) => audit.map(({ action }) => action)).sort()).toEqual([
      "acknowledged",
      "price confirmed",
    ]);
  });

  test("counts as it is once acknowledged, and the audit trail says who did", async () => {
    const desk = await mistyped(1.4);
    await desk.give({ kind: "acknowledge", incident: openAlerts(desk)[0].id, by: "head", comment: "a gift" });
    expect([profitsOf(desk)[1], openAlerts(desk)]).toEqual([expect.closeTo(heldLoss + 100 * (fallen.B - 1.4), 6), []]);
    expect(desk.audit).toContainEqual(
      expect.objectContaining({ actor: "head", action: "price confirmed", subject: "typo" }),
    );
  });

  test("is mended by a correction without a time", async () => {
    const desk = await mistyped(1.4);
    await send(desk, { id: "fix", corrects: "typo", portfolio: "two", symbol: "B", quantity: 100, price: market });
    await desk.bar(fallen);
    expect([profitsOf(desk)[1], openAlerts(desk)]).toEqual([expect.closeTo(heldLoss - 100, 6), []]);
    expect(statesOf(desk)).toEqual({ typo: "corrected", fix: "booked" });
    expect(desk.audit).toContainEqual(
      expect.objectContaining({ action: "corrected", subject: "typo", portfolio: "two" }),
    );
  });

  test("in a symbol without a price is doubted when the first one comes", async () => {
    const desk = await warmDesk();
    await send(desk, { id: "new", portfolio: "two", symbol: "N", quantity: 100, price: 1.4 });
    await desk.bar(rows[WARM_BARS - 1]);
    await desk.bar({ ...rows[WARM_BARS - 1], N: 104 });
    expect([profitsOf(desk)[1], openAlerts(desk).flatMap(({ trades = [] }) => trades)]).toEqual([
      expect.closeTo(0, 6),
      ["new"],
    ]);
  });

  test("is not one if it was the market's at its own time", async () => {
    const desk = await warmDesk();
    const calm = rows[WARM_BARS - 1];
    await desk.bars([calm, { ...calm, B: 0.7 * calm.B }, { ...calm, B: 0.71 * calm.B }]);
    await send(desk, {
      id: "late",
      portfolio: "two",
      symbol: "B",
      quantity: -1,
      price: calm.B,
      time: timeIn(WARM_BARS),
    });
    await desk.bar({ ...calm, B: 0.7 * calm.B });
    expect(desk.queries.trades({ limit: 1 }).trades[0].doubt).toBeUndefined();
  });

  test("of an option whose volatility is quoted is doubted at ten times its premium, but not at half as much again", async () => {
    const option = {
      type: "put",
      underlying: "U",
      strike: 94,
      expiry: "2024-03-20",
      volatility: { symbol: "V", unit: "percent" },
    };
    const desk = new TestDesk({
      instruments: { PUT: { option } },
      models: { main: { method: "historical", window: 50 } },
      portfolios: { book: { positions: { PUT: 1 } } },
    });
    await desk.bars(randomPrices(["U", "V"], 60, 2, 0.002).map(({ U, V }) => ({ U, V: V / 6 })));
    const premium = desk.risk().value;
    // So the room of its underlying alone would let both pass.
    expect(9 * premium).toBeLessThan(5);
    await desk.trade({ portfolio: "book", symbol: "PUT", quantity: -1, price: 1.5 * premium });
    expect(openAlerts(desk)).toEqual([]);
    await desk.trade({ portfolio: "book", symbol: "PUT", quantity: -1, price: 10 * premium });
    expect(openAlerts(desk)).toHaveLength(1);
  });

  test("of an option has the room of its underlying, which a split does not shrink", async () => {
    const option = { type: "call", underlying: "A", strike: 1, expiry: "2024-01-20", volatility: 0.2 };
    const desk = await warmDesk({
      instruments: { ...config.instruments, CALL: { option } },
      portfolios: { two: { positions: { CALL: 1 } } },
    });
    await desk.bars(rows.slice(WARM_BARS, SPLIT_BAR + 2));
    const { value } = desk.risk({ portfolio: "two" });
    const bought = (id, factor) => ({ id, portfolio: "two", symbol: "CALL", quantity: 1, price: factor * value });
    await send(desk, bought("near", 1.045), bought("far", 1.1));
    expect(openAlerts(desk).flatMap(({ trades = [] }) => trades)).toEqual(["far"]);
  });

  test("does not fit a what-if, and a gift buys no room", async () => {
    const desk = await warmDesk({ limits });
    const mark = rows[WARM_BARS - 1].B;
    const tried = (price) => desk.queries.whatIf([{ portfolio: "two", symbol: "B", quantity: 1000, price }]);
    expect(tried(mark + 37)).toMatchObject({ fits: false, limits: [{ after: expect.closeTo(37_000, 6) }] });
    expect(tried(mark + 37).largest.scale).toBeCloseTo(100 / 37_000, 6);
    expect([tried(1).limits[0].after, tried(mark - 1).limits[0].after]).toEqual([
      expect.closeTo(0, 6),
      expect.closeTo(-1000, 6),
    ]);
  });
});

describe("a cancel", () => {
  const fill = { id: "F", portfolio: "two", symbol: "B", quantity: 1000 };
  const cancel = { id: "X", portfolio: "two", cancels: "F" };

  test("withdraws at once the breach that named its fill", async () => {
    const desk = await warmDesk({ limits: [{ id: "gross", portfolio: "firm", measure: "gross", max: 90_000 }] });
    await send(desk, fill);
    expect(select(desk.queries.incidents(), { kind: "limit" })).toMatchObject([{ cause: "trade", trades: ["F"] }]);
    await send(desk, cancel);
    expect([desk.queries.limits()[0].level, desk.risk({ portfolio: "two" }).value]).toEqual([
      "ok",
      3 * rows[WARM_BARS - 1].B,
    ]);
    expect(statesOf(desk)).toEqual({ F: "cancelled", X: "booked" });
  });

  test("is alerted until its fill comes", async () => {
    const desk = await warmDesk();
    await send(desk, cancel);
    expect([statesOf(desk), openAlerts(desk).length]).toEqual([{ X: "unmatched" }, 1]);
    await send(desk, fill);
    expect([positionsOf(desk).two, openAlerts(desk)]).toEqual([{ B: 3 }, []]);
  });

  test("reaches no other book's fill, before or after it, and nor does a confined correction", async () => {
    const desk = await warmDesk();
    await send(desk, { ...cancel, portfolio: "one" }, fill, {
      ...fill,
      id: "C",
      corrects: "F",
      portfolio: "one",
      extra: { confinedTo: ["one"] },
    });
    expect(positionsOf(desk).two).toEqual({ B: 1003 });
    expect(await send(desk, { ...cancel, id: "Y", portfolio: "one" })).toEqual([
      "Y cannot amend F: that is a trade of another book",
    ]);
  });

  test("of a fill that a snapshot without a time has taken in changes no position", async () => {
    const desk = await warmDesk();
    await send(desk, fill);
    await desk.bar(rows[WARM_BARS]);
    await send(desk, { id: "S", portfolio: "two", positions: { B: 3 } }, cancel);
    await desk.bar(rows[WARM_BARS + 1]);
    expect([positionsOf(desk).two, openAlerts(desk)]).toEqual([{ B: 3 }, []]);
    expect(profitsOf(desk)[1]).toBeCloseTo(3 * (rows[WARM_BARS + 1].B - rows[WARM_BARS - 1].B), 8);
  });

  test("of a fill that a reload has discarded changes none either, and the reload names the fill", async () => {
    const desk = await warmDesk();
    await send(desk, fill);
    await desk.bar(rows[WARM_BARS]);
    await desk.reconfigure({
      ...config,
      portfolios: { ...config.portfolios, two: { parent: "firm", positions: { B: 9 } } },
    });
    expect(select(desk.audit, { action: "fills discarded" })).toMatchObject([
      { subject: "two", detail: expect.stringContaining("F (1000 B)") },
    ]);
    await send(desk, cancel);
    await desk.bar(rows[WARM_BARS + 1]);
    expect(positionsOf(desk).two).toEqual({ B: 9 });
  });

  test.each([
    [{ id: "X", portfolio: "two", cancels: "X" }, "leads back to itself"],
    [{ id: "X", portfolio: "two", cancels: "S" }, "that is a snapshot"],
  ])("%j is refused", async (message, cause) => {
    const desk = await warmDesk();
    await send(desk, { id: "S", portfolio: "two", positions: {} });
    expect(await send(desk, message)).toEqual([expect.stringContaining(cause)]);
  });
});

test.each([
  [
    "the trade",
    (desk) => send(desk, { id: "lost", portfolio: "two", symbol: "B", quantity: 30, time: timeIn(WARM_BARS + 1) }),
  ],
  ["a cancel", (desk) => send(desk, { id: "X", portfolio: "two", cancels: "C" })],
  ["a snapshot", (desk) => send(desk, { id: "S", portfolio: "two", positions: { B: 3 }, time: timeIn(WARM_BARS + 1) })],
  [
    "an acknowledgement",
    (desk) => desk.give({ kind: "acknowledge", incident: openAlerts(desk)[0].id, by: "risk", comment: "" }),
  ],
])("a book whose correction waits for its trade is not ok, until %s comes", async (_, settle) => {
  const desk = await warmDesk();
  await send(desk, { id: "C", corrects: "lost", portfolio: "two", symbol: "B", quantity: 3 });
  const unconfirmed = {
    status: "incomplete",
    reason: "the positions are unconfirmed until the trade comes that C corrects",
  };
  expect(desk.risk({ portfolio: "two" })).toMatchObject(unconfirmed);
  desk.restart();
  await desk.bar(rows[WARM_BARS]);
  expect(desk.risk({ portfolio: "two" })).toMatchObject(unconfirmed);
  await settle(desk);
  expect(desk.risk({ portfolio: "two" }).status).toBe("ok");
});

test("a correction with neither its trade nor a time is not added to a snapshot that may hold it", async () => {
  const desk = await warmDesk();
  await send(desk, { id: "S", portfolio: "two", positions: { B: 3 }, time: timeIn(WARM_BARS) });
  await desk.bar(rows[WARM_BARS]);
  await send(desk, { id: "C", corrects: "lost", portfolio: "two", symbol: "B", quantity: 3 });
  expect([positionsOf(desk).two, statesOf(desk).C, openAlerts(desk).length]).toEqual([{ B: 3 }, "unmatched", 1]);
  await send(desk, { id: "lost", portfolio: "two", symbol: "B", quantity: 30, time: timeIn(WARM_BARS + 1) });
  expect([positionsOf(desk).two, openAlerts(desk)]).toEqual([{ B: 6 }, []]);
});

test("a snapshot reports each difference, unless a late fill explains it", async () => {
  const desk = await warmDesk();
  const time = timeIn(WARM_BARS);
  await send(desk, { id: "S", portfolio: "one", positions: { A: 12, B: 1 }, time });
  const differences = [
    { symbol: "A", held: 10, stated: 12 },
    { symbol: "B", held: 0, stated: 1 },
    { symbol: "E", held: 5, stated: 0 },
  ];
  expect(desk.queries.trades({ limit: 1 }).trades[0].differences).toEqual(differences);
  expect(openAlerts(desk)[0].message).toContain(
    "A was 10 and is stated as 12; B was 0 and is stated as 1; E was 5 and is stated as 0",
  );
  expect(select(desk.audit, { action: "snapshot" })).toHaveLength(1);
  await send(
    desk,
    ...differences.map(({ symbol, held, stated }) => ({
      id: symbol,
      portfolio: "one",
      symbol,
      quantity: stated - held,
      time: time - 1,
    })),
  );
  await desk.bar(rows[WARM_BARS]);
  expect(openAlerts(desk)).toEqual([]);
});

test("the blotter keeps all of the retention period, and beyond it the last 10,000", async () => {
  const desk = await warmDesk();
  const book = async (from, count, retentionMs) => {
    const fillOf = (_, i) => readTrade({ id: from + i, portfolio: "two", symbol: "B", quantity: 1 });
    await desk.give({ kind: "trades", trades: Array.from({ length: count }, fillOf), retentionMs });
    return desk.queries.trades({ limit: 1 });
  };
  await book(0, 10_005);
  desk.nowMs += 8 * 86_400_000;
  expect(await book(20_000, 1, 9 * 86_400_000)).toMatchObject({ count: 10_006, completeSince: undefined });
  expect(await book(20_001, 1)).toMatchObject({ count: 10_000, completeSince: "2026-01-01T00:00:00.000Z" });
  expect(await send(desk, { id: "X", portfolio: "two", cancels: 0 })).toEqual([
    expect.stringContaining("no longer in the blotter"),
  ]);
});
