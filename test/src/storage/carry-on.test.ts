import { expect, test } from "vitest";
import { METHODS } from "../../../src/risk/methods.js";
import { JOURNAL_ENTRY } from "../../../src/storage/monitor.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";

const WINDOW = 100;
const rows = randomPrices(["A", "B", "EURUSD"], WINDOW + 12);

/** Gives two desks the same inputs. One is restarted before each, and takes it as a journal gives it back. */
async function expectSameWithRestarts(config, play) {
  const [steady, restarted] = [new TestDesk(config), new TestDesk(config)];
  const give = restarted.give.bind(restarted);
  for (const desk of [steady, restarted]) await desk.bars(rows.slice(0, WINDOW), true);
  restarted.give = (input) => {
    restarted.restart();
    return give(JOURNAL_ENTRY.decode(JOURNAL_ENTRY.encode({ input, atMs: 0 })).input);
  };
  for (const desk of [steady, restarted]) await play(desk);
  expect(select(steady.events, { type: "outcome" })).not.toEqual([]);
  expect(JSON.stringify([restarted.events, restarted.audit])).toBe(JSON.stringify([steady.events, steady.audit]));
}

const BOOTSTRAP = { method: "bootstrap", draws: 20 };
const SAMPLED = { draws: 20, paths: 1000 };
const FEWER = { copula: { paths: 1000 }, "orthogonal-evt": { paths: 1000 }, "msf-sbekk": SAMPLED, "sv-garch": SAMPLED };

const MODELS = [
  ...Object.keys(METHODS).map((method) => ({ method, ...FEWER[method] })),
  { method: "fhs", bands: BOOTSTRAP },
  { method: "fhs", volatility: "egarch", mean: "arma" },
  { method: "fhs", mean: "var1", p: 2, q: 2, root: "cholesky" },
  { method: "spherical", correlation: "diagonal-bekk" },
  { method: "parametric", correlation: "bekk", bands: false },
  { method: "parametric", distribution: "t" },
  { method: "parametric", distribution: "skew-t", paths: 1000 },
  { method: "parametric", distribution: "portfolio-t" },
  { method: "historical", decay: 0.98 },
  { method: "vhs", distribution: "skew-t", volatility: "egarch" },
  { method: "orthogonal-evt", aggregate: "sum", estimator: "gmm" },
  { method: "caviar", form: "linear" },
  ...["t", "evt", "cornish-fisher", "multivariate-t"].map((distribution) => ({ method: "static", distribution })),
];

test.for(MODELS)("%j goes on from a stored state, also with a refit under way", async (model) => {
  const config = {
    confidence: [0.95],
    horizons: [1, 3],
    models: { main: { window: WINDOW, refitEvery: 5, refitDelay: 3, ...model } },
    portfolios: { book: { positions: { A: 100, B: -50 } } },
  };
  await expectSameWithRestarts(config, async (desk) => {
    await desk.bars(rows.slice(WINDOW, WINDOW + 7));
    expect(desk.engine.save().parts.models.runners.get("main").progress.pending.previous).toBeDefined();
    await desk.bars(rows.slice(WINDOW + 7, WINDOW + 10));
  });
});

test("a desk with options, sessions, fills, incidents and temporary limits goes on from a stored state", async () => {
  const config = {
    bar: "30m",
    confidence: [0.95],
    horizons: [1, "close"],
    session: { timezone: "Europe/London", hours: "08:00-16:30", holidays: ["2024-01-03"] },
    instruments: {
      B: { currency: "EUR", multiplier: 10, margined: true, splits: { "2024-01-10": 2 } },
      CALL: { option: { type: "call", underlying: "A", strike: 100, expiry: "2024-06-21", volatility: 0.2 } },
      NOTE: { greeks: { underlying: "A", delta: 0.5 } },
    },
    models: {
      main: { window: 90, options: "delta-gamma", universe: ["A", "B", "EURUSD"] },
      plain: { method: "historical", window: 90 },
    },
    portfolios: {
      firm: {},
      book: { parent: "firm", positions: { A: 100, B: -5, CALL: 10, NOTE: 3 } },
      fund: { parent: "firm", capital: 1000, weights: { A: 1 } },
      least: { capital: 1000, optimise: "min-variance", symbols: ["A", "EURUSD"] },
    },
    stress: { crash: { shocks: { A: -0.2 } } },
    limits: [{ id: "tight", portfolio: "book", measure: "gross", max: 5 }],
  };
  // Half of a surrogate pair, as a text that was cut short may end with.
  const signed = { by: "desk", comment: "Seen \ud83d" };
  await expectSameWithRestarts(config, async (desk) => {
    await desk.bars(rows.slice(WINDOW, WINDOW + 3));
    const [{ incident }] = select(desk.events, { type: "alert", kind: "limit" });
    await desk.give({ kind: "acknowledge", incident, ...signed });
    await desk.trade({ portfolio: "book", symbol: "A", quantity: 10, price: 99 });
    await desk.give({ kind: "refused-trade", source: "api", cause: "no such book", raw: "\ufeff{}" });
    await desk.give({ kind: "request-limit", limit: "tight", max: 1e9, expiresMs: desk.nowMs + 1e6, ...signed });
    await desk.give({ kind: "approve-limit", id: "T1", ...signed, by: "risk" });
    await desk.bars(rows.slice(WINDOW + 3, WINDOW + 6));
    await desk.trade({ portfolio: "book", positions: { A: 7, CALL: 1 } });
    await desk.reconfigure({ ...config, stress: {} });
    await desk.bars(rows.slice(WINDOW + 6));
  });
});
