import { expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { randomPrices, START_MS, select, TestDesk } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { americanByTree, blackScholes } from "../../../support/options.js";

const TODAY = 50;
const dateOf = (day) => new Date(START_MS + day * 86_400_000).toISOString().slice(0, 10);
const TERMS = { type: "call", underlying: "S", strike: 100, expiry: dateOf(TODAY + 73), volatility: 0.3, rate: 0.05 };
const FUTURE = { future: { root: "F", expiry: dateOf(TODAY + 73) } };
const walk = randomPrices(["S"], TODAY + 1, 6);
const rows = walk.map(({ S }) => ({ S: (100 * S) / walk[TODAY].S }));

const configOf = (terms, underlying = {}, method = "historical") => ({
  confidence: 0.95,
  horizons: [1, 10],
  instruments: { S: underlying, O: { option: { ...TERMS, ...terms } } },
  models: { main: { method, window: TODAY } },
  portfolios: { book: { positions: { O: 1 } } },
});

async function deskOf(config, bars = rows) {
  const desk = new TestDesk(config);
  await desk.bars(bars);
  return desk;
}

test.each([
  ["a future", {}, FUTURE],
  ["a plain symbol that names the model", { model: "black-76" }, {}],
])("an option on %s has Black's price", async (_, terms, underlying) => {
  const desk = await deskOf(configOf(terms, underlying));
  expect(desk.risk().status).toBe("ok");
  expectRelative(desk.risk().value, blackScholes({ ...TERMS, dividendYield: 0.05 }, 100, 0.2).price, 1e-12);
});

test("an option on a future in differences has Bachelier's price, below zero too, and ends with it", async () => {
  const config = configOf(
    { strike: -10, volatility: { symbol: "V", unit: "price" } },
    { ...FUTURE, differences: true },
  );
  const desk = await deskOf(
    config,
    rows.map(({ S }, day) => ({ S: S - 110, V: 40 + (day % 2) })),
  );
  expect(desk.risk().status).toBe("ok");
  expectRelative(desk.risk().value, Math.exp(-0.01) * 40 * Math.sqrt(0.2 / (2 * Math.PI)), 1e-12);
  await desk.bars(Array.from({ length: 73 }, (_, day) => ({ S: -4 + (day % 2), V: 40 + (day % 3) })));
  expect(desk.parts.contracts.get("O").settlement).toBe(6);
});

test.each(["historical", "parametric", "fhs", "blend"])(
  "under %s an American put has its own price and risk",
  async (method) => {
    const terms = { type: "put", strike: 110 };
    const [desk, european] = await Promise.all(
      ["american", "european"].map((exercise) => deskOf(configOf({ ...terms, exercise }, {}, method))),
    );
    expectAbsolute(desk.risk().value, americanByTree({ ...TERMS, ...terms }, 100, 0.2), 0.01);
    // Its delta is some 3% the larger.
    expectAbsolute(desk.risk({ horizon: "1" }).var / european.risk({ horizon: "1" }).var, 1.03, 0.02);
  },
);

test("a dividend that an American put foresees is neither a profit nor a risk on its ex-date", async () => {
  const terms = { type: "put", exercise: "american" };
  const desk = await deskOf(configOf(terms, { dividends: { [dateOf(TODAY + 1)]: 4 } }));
  const lower = await deskOf(
    configOf(terms),
    rows.map(({ S }) => ({ S: 0.96 * S })),
  );
  expectAbsolute(desk.risk().value, lower.risk().value, 0.005);
  for (const horizon of ["1", "10"]) expectRelative(desk.risk({ horizon }).var, lower.risk({ horizon }).var, 0.05);
  const [[outcome], [expected]] = await Promise.all(
    [desk, lower].map(async (one) => select(await one.bar({ S: 96 }), { type: "outcome" })),
  );
  expectAbsolute(outcome.pnl, expected.pnl, 0.005);
});

test("a dividend after a split counts for each share in which the strike was stated", async () => {
  const terms = { exercise: "american", strike: 90 };
  const exDate = dateOf(TODAY + 30);
  const whole = await deskOf(configOf(terms, { dividends: { [exDate]: 4 } }));
  const split = await deskOf(configOf(terms, { dividends: { [exDate]: 2 }, splits: { [dateOf(TODAY + 2)]: 2 } }));
  for (const shares of [1, 2, 2]) {
    await Promise.all([whole.bar({ S: 101 }), split.bar({ S: 101 / shares })]);
    split.restart();
    expectRelative(split.risk().value, whole.risk().value, 1e-12);
  }
});

test.each([
  [{ expiry: dateOf(TODAY + 74) }, FUTURE, "expires after its future S"],
  [{ dividendYield: 0.01 }, FUTURE, "has no dividendYield"],
  [{ model: "black-76" }, { differences: true }, "S is in differences: use bachelier"],
  [{ volatility: { symbol: "V", unit: "percent" } }, { differences: true }, "give unit: price"],
  [{ volatility: 0.3 }, { differences: true }, "confirm 0.3 with model: bachelier"],
  [{ strike: 0 }, {}, "strike must be above 0"],
])("an option with %j on %j is refused", (terms, underlying, fault) => {
  expect(() => settingsOf({ bar: "1d", ...configOf(terms, underlying) })).toThrow(fault);
});

test.each([{ volatility: 30 }, { volatility: 0.3, model: "bachelier" }])(
  "%j is taken to be in price",
  async (terms) => {
    const desk = await deskOf(configOf(terms, { differences: true }));
    expectRelative(desk.risk().value, Math.exp(-0.01) * terms.volatility * Math.sqrt(0.2 / (2 * Math.PI)), 1e-9);
  },
);
