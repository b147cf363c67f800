import { expect, test } from "vitest";
import { served } from "./served.js";

test("risk is filtered by each part of a series", async () => {
  const api = await served();
  const count = async (query) => (await api.get(`risk?${query}`)).body.figures.length;
  const queries = ["", "horizon=1", "portfolio=tech", "model=simple&confidence=0.950"];
  expect(await Promise.all(queries.map(count))).toEqual([8, 8, 4, 2]);
});

test.each([
  [404, "risk?portfolio=nobody"],
  [404, "risk?model=none"],
  [404, "risk?confidence=99"],
  [404, "backtests?horizon=2"],
  [404, "stress?portfolio=nobody"],
  [400, "risk?portfolo=tech"],
  [400, "risk?portfolio=tech&portfolio=firm"],
  [400, "risk?confidence=high"],
  [400, "contributions"],
  [400, "contributions?portfolio=tech&by=colour"],
  [404, "positions?portfolio=nobody"],
  [400, "audit?format=csv&limit=5"],
  [426, "stream"],
])("%i for %s", async (status, path) => {
  expect(await (await served()).get(path)).toMatchObject({ status, body: { error: { message: expect.any(String) } } });
});

test("contributions can list only the largest positions, and positions give the book's delta", async () => {
  const api = await served();
  const { contributions } = (await api.get("contributions?portfolio=tech")).body;
  const largest = contributions.toSorted((a, b) => Math.abs(b.var) - Math.abs(a.var))[0];
  const { body } = await api.get("contributions?portfolio=tech&top=1&by=factor");
  expect(body).toMatchObject({ contributions: [largest], factors: [{ kind: "price", var: expect.closeTo(body.var) }] });
  expect((await api.get("positions?portfolio=firm")).body).toMatchObject({
    status: "ok",
    sensitivities: { delta: 7500 },
  });
});

test("contributions add up to the published figure, and stress is the shock times the position", async () => {
  const api = await served();
  const series = "portfolio=firm&model=simple&confidence=0.95";
  const [figure] = (await api.get(`risk?${series}`)).body.figures;
  const { contributions, children } = (await api.get(`contributions?${series}`)).body;
  expect(contributions[0].var + contributions[1].var).toBeCloseTo(figure.var, 8);
  expect(children).toMatchObject([{ portfolio: "tech", var: expect.closeTo(figure.var, 8) }]);
  expect((await api.get("stress?portfolio=tech")).body.scenarios).toEqual([
    { name: "fall", pnl: expect.closeTo(-1000, 8) },
  ]);
});

test("portfolios gives the hierarchy and the settings", async () => {
  const positions = [
    { symbol: "AAA", quantity: 100, value: 10_000 },
    { symbol: "BBB", quantity: -50, value: -2500 },
  ];
  expect((await (await served()).get("portfolios")).body).toMatchObject({
    currency: "USD",
    bar: "1m",
    officialModel: "main",
    models: [{ name: "main" }, { name: "simple" }],
    confidences: [0.99, 0.95],
    horizons: ["1"],
    portfolios: [
      { name: "firm", children: ["tech"], provisional: false, positions },
      { name: "tech", parent: "firm", gross: 12_500, positions },
    ],
  });
});

test("a crash counts as a violation in the backtest", async () => {
  const api = await served();
  for (const price of [100, 96, 96]) await api.tick(price, 50);
  const { backtests } = (await api.get("backtests?portfolio=tech&model=main&confidence=0.99")).body;
  expect(backtests).toMatchObject([{ observations: 2, violations: 1 }]);
});

test("before the monitor has started it is alive but unavailable, and a lost source ends its readiness", async () => {
  const api = await served({ isStarted: false });
  const answers = await Promise.all(["/healthz", "/readyz", "risk", "portfolios"].map((path) => api.get(path)));
  expect(answers.map(({ status }) => status)).toEqual([200, 503, 503, 503]);
  expect((await api.post("fills", [])).body.error.reason).toBe("unavailable");
  await api.start();
  expect((await api.get("/readyz")).status).toBe(200);
  await api.feed({ kind: "disconnected", cause: "reset" });
  expect(await api.get("/readyz")).toMatchObject({ status: 503, body: { sources: { feed: "down" } } });
});

test("a fit's long lists of notes and faults say how much was left out", async () => {
  const api = await served();
  const lines = (length) => Array.from({ length }, (_, i) => `line ${i}`);
  Object.assign(api.monitor.engine.contents.parts.models.official.main.progress, {
    notes: lines(53),
    faults: lines(2),
  });
  expect((await api.get("model?portfolio=tech")).body).toMatchObject({
    notes: lines(50),
    notesLeftOut: 3,
    faults: lines(2),
    faultsLeftOut: 0,
  });
});
