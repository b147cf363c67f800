import { expect, test } from "vitest";
import { BREACHING_FILL, served, TOKENS } from "./served.js";

const fill = (id, fields) => ({ id, portfolio: "tech", symbol: "AAA", quantity: 10, ...fields });
const officialFigure = async (api, portfolio = "tech") =>
  (await api.get(`risk?portfolio=${portfolio}&model=main&confidence=0.99&horizon=1`)).body.figures[0];
const held = async (api) =>
  Object.fromEntries(
    (await api.get("portfolios")).body.portfolios
      .find(({ name }) => name === "tech")
      .positions.map(({ symbol, quantity }) => [symbol, quantity]),
  );

test("a fill changes risk at once, as provisional, and is applied once", async () => {
  const api = await served();
  const before = await officialFigure(api);
  expect(before).toMatchObject({ status: "ok", value: 7500 });
  expect(before.provisional).toBeUndefined();

  const doubling = [fill("a", { quantity: 100 }), fill("b", { symbol: "BBB", quantity: 50, side: "sell" })];
  expect((await api.post("fills", doubling)).body).toEqual({ accepted: ["a", "b"], repeated: [] });
  expect(await officialFigure(api)).toMatchObject({
    provisional: true,
    value: 15_000,
    var: expect.closeTo(2 * before.var, 8),
  });
  expect((await api.post("fills", doubling[0])).body).toEqual({ accepted: [], repeated: ["a"] });
  expect((await api.get("fills?limit=1")).body).toMatchObject({
    pending: [{ id: "b", quantity: -50 }],
    pendingCount: 2,
  });

  await api.tick(100, 50);
  await api.tick(100, 50);
  expect((await api.post("fills", doubling)).body).toEqual({ accepted: [], repeated: ["a", "b"] });
  expect((await officialFigure(api)).provisional).toBeUndefined();
  expect((await api.get("fills")).body.pending).toEqual([]);
  expect(await held(api)).toEqual({ AAA: 200, BBB: -100 });
});

test("a fill sent many times at once is booked once", async () => {
  const api = await served();
  const answers = await Promise.all(Array.from({ length: 20 }, () => api.post("fills", fill("a"))));
  expect(answers.flatMap(({ body }) => body.accepted)).toEqual(["a"]);
  expect(await held(api)).toEqual({ AAA: 110, BBB: -50 });
});

test("a snapshot replaces the positions", async () => {
  const api = await served();
  await api.post("fills", { id: 7, portfolio: "tech", positions: { BBB: 3 } });
  expect(await held(api)).toEqual({ BBB: 3 });
  expect((await api.get("fills")).body.pending).toEqual([
    { kind: "snapshot", id: "7", portfolio: "tech", positions: { BBB: 3 } },
  ]);
});

test("one bad fill refuses all; each cause is named and kept, once and without an alert", async () => {
  const api = await served({ server: { tokens: TOKENS } });
  const batch = [fill("a"), fill("b", { quantity: "many" }), fill("c", { portfolio: "nobody" }), null];
  await api.post("fills", batch, { as: "trader" });
  const { status, body } = await api.post("fills", batch, { as: "trader" });
  expect(status).toBe(400);
  expect(body.error.causes).toEqual([
    { index: 1, message: "quantity must be a number" },
    { index: 2, message: "There is no portfolio nobody" },
    { index: 3, message: "expected an object" },
  ]);
  const { pending, refused } = (await api.get("fills", { as: "reader" })).body;
  expect(pending).toEqual([]);
  expect(refused.map(({ raw }) => JSON.parse(raw))).toEqual(batch.slice(1).reverse());
  expect(refused[1]).toMatchObject({ source: "api (trader)", cause: "There is no portfolio nobody" });
  expect((await api.get("incidents", { as: "reader" })).body.incidents).toEqual([]);
  expect((await api.post("fills", batch[0], { as: "trader" })).body.accepted).toEqual(["a"]);
});

test("refusals over HTTP never push out one from a stream", async () => {
  const api = await served();
  await api.monitor.command({ kind: "refused-trade", source: "kafka", cause: "bad", raw: "{}" });
  const numbers = Array.from({ length: 1000 }, (_, i) => i);
  await api.post("fills", numbers);
  await api.post("fills", "one more");
  const { refused } = (await api.get("fills?limit=5000")).body;
  expect(refused).toHaveLength(1001);
  expect(refused.slice(-2).map(({ raw }) => raw)).toEqual(["1", "{}"]);
});

test("what is kept of a huge fill is bounded", async () => {
  const api = await served();
  await api.post("fills", fill("a", { portfolio: "x".repeat(500_000) }));
  const [{ cause, raw }] = (await api.get("fills")).body.refused;
  expect(cause.length + raw.length).toBeLessThan(20_000);
});

test.each([
  [409, fill("a", { quantity: 11 })],
  [404, fill("b", { portfolio: "nobody" })],
  [400, fill("b", { time: "2999-01-01T00:00:00Z" })],
  [400, fill("b", { price: -1 })],
  [400, Array.from({ length: 1001 }, (_, i) => fill(i))],
])("refuses with %i (case %#)", async (status, body) => {
  const api = await served();
  await api.post("fills", fill("a"));
  expect((await api.post("fills", body)).status).toBe(status);
  expect(await held(api)).toEqual({ AAA: 110, BBB: -50 });
});

test("what-if changes nothing, and equals the figures after the real fills", async () => {
  const api = await served();
  await api.post("fills", fill("earlier"));
  const trades = [
    { symbol: "AAA", quantity: 30, price: 101 },
    { symbol: "BBB", quantity: 20, side: "sell" },
  ];
  const state = () => api.monitor.ask(() => structuredClone(api.monitor.stages.stepper.engine.save()));
  const [stateBefore, before] = [await state(), await officialFigure(api)];
  const { body } = await api.post("what-if", { portfolio: "tech", trades, horizon: 1 });
  expect(await state()).toEqual(stateBefore);
  expect(body.portfolios[0].before.var).toBe(before.var);
  expect(body.limits).toMatchObject([{ id: "tech-gross", before: 13_500, after: 17_500, headroom: 2500 }]);
  expect(body.largest.scale).toBeCloseTo(6500 / 4000, 6);

  await api.post(
    "fills",
    trades.map((trade, id) => ({ id, portfolio: "tech", ...trade })),
  );
  expect(body.portfolios.map(({ portfolio }) => portfolio)).toEqual(["tech", "firm"]);
  for (const { portfolio, after } of body.portfolios) expect(await officialFigure(api, portfolio)).toMatchObject(after);
});

test("what-if answers for the chosen series, and a trade's own portfolio wins", async () => {
  const api = await served();
  const question = { portfolio: "firm", trades: [BREACHING_FILL], model: "simple", confidence: 0.95 };
  const { body } = await api.post("what-if", question);
  expect(body.fits).toBe(false);
  await api.post("fills", BREACHING_FILL);
  const { figures } = (await api.get("risk?portfolio=tech&model=simple&confidence=0.95")).body;
  expect(figures).toMatchObject([body.portfolios[0].after]);
});

test.each([
  ["trades[0].portfolio", [{ symbol: "AAA", quantity: 1 }]],
  ["trades[1].quantity", [fill("a"), fill("b", { side: "buy", quantity: -1 })]],
  ["trades[0].quantity", [fill("a", { quantity: true })]],
  ["trades[0].sied", [fill("a", { sied: "sell" })]],
  ["trades", []],
  ["trades", Array(101).fill(fill("a"))],
])("what-if names a fault in %s", async (field, trades) => {
  const { status, body } = await (await served()).post("what-if", { trades });
  expect([status, body.error.causes.map((cause) => cause.field)]).toEqual([400, [field]]);
});

test("a fill that the API refuses is not among those that nobody was told of", async () => {
  const api = await served();
  expect(await api.post("fills", { ...BREACHING_FILL, portfolio: "nobody" })).toMatchObject({ status: 404 });
  expect(await api.metrics.render()).toContain("tailwatch_fills_refused_total 0\n");
});
