import { expect, test } from "vitest";
import { mean } from "../../../../src/math/moments.js";
import { select } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { draws, garchPath, noise } from "../../../support/simulate.js";
import { blended, CAPITAL, MARGIN, median, NORMAL_VAR, pricesFrom, weighted } from "./rig.js";

const BARS = 700;
const NOISE = 2e-4;
const market = garchPath(MARGIN, noise(BARS, 1)).returns;
const stocks = Object.fromEntries(
  [2, 3, 4, 5, 6, 7, 8, 9].map((seed) => [
    `S${seed}`,
    garchPath(MARGIN, noise(BARS, seed, 5)).returns.map((own, t) => own + (seed / 5) * market[t]),
  ]),
);
const INDEX = noise(BARS, 10).map((error, t) =>
  Math.log1p(NOISE * error + mean(Object.values(stocks).map((own) => Math.expm1(own[t])))),
);
const rows = pricesFrom({ ...stocks, INDEX });
const basket = Object.fromEntries(Object.keys(stocks).map((symbol) => [symbol, 1 / 8]));
const hedge = weighted({ ...basket, INDEX: -1 });
const TRUTH = NORMAL_VAR * NOISE * CAPITAL;

const medianVar = (desk, filter = {}) => median(select(desk.events, { type: "risk", ...filter }).map((own) => own.var));

test("a basket against its own index has the VaR of the tracking noise", async () => {
  const desk = await blended({ portfolios: { hedge } }, rows);
  expectBetween(medianVar(desk, { horizon: "1" }) / TRUTH, 0.85, 1.25);
  expectBetween(desk.risk({ horizon: "1" }).varLow, 0, TRUTH);
});

test("over ten bars it also has the drift of a basket that is left alone from an index that is not", async () => {
  const desk = await blended({ horizons: [10], portfolios: { hedge } }, rows);
  const lossFrom = (row, t) =>
    -CAPITAL *
    Object.entries(hedge.weights).reduce(
      (sum, [symbol, share]) => sum + share * (rows[t + 10][symbol] / row[symbol] - 1),
      0,
    );
  const size = Math.sqrt(mean(rows.slice(0, -10).map((row, t) => lossFrom(row, t) ** 2)));
  expect(size).toBeGreaterThan(1.15 * Math.sqrt(10) * NOISE * CAPITAL);
  expectBetween(medianVar(desk) / size, 2, 3);
});

test("it keeps that VaR though one leg had no price on some bars of the window", async () => {
  const gapped = rows.map((row, t) => (t % 25 === 7 && t < 490 ? { ...row, S5: undefined } : row));
  expectBetween(medianVar(await blended({ portfolios: { hedge } }, gapped)) / TRUTH, 0.85, 1.25);
});

test("one share of a young symbol takes no history from a large book", async () => {
  const young = rows.slice(0, 502).map((row, t) => ({ ...row, NEW: t < 300 ? undefined : row.S2 * row.S3 * 0.01 }));
  const positions = { S2: 1000, S6: 1000 };
  const desk = await blended(
    { portfolios: { old: { positions }, both: { positions: { ...positions, NEW: 1 } } } },
    young,
  );
  expect(desk.risk({ portfolio: "both" }).status).toBe("ok");
  expectRelative(desk.risk({ portfolio: "both" }).var, desk.risk({ portfolio: "old" }).var, 0.005);
});

test("a hedge by a call less a put is as tight as one by the index", async () => {
  const [last, expiry] = [rows[501], "2027-01-01"];
  const option = (type) => ({ option: { type, underlying: "INDEX", strike: last.INDEX, expiry, volatility: 0.2 } });
  const positions = Object.fromEntries(
    Object.entries(basket).map(([symbol, share]) => [symbol, (share * CAPITAL) / last[symbol]]),
  );
  const units = CAPITAL / last.INDEX;
  const desk = await blended(
    {
      horizons: [1, 10],
      instruments: { CALL: option("call"), PUT: option("put") },
      portfolios: {
        plain: { positions: { ...positions, INDEX: -units } },
        synthetic: { positions: { ...positions, CALL: -units, PUT: units } },
      },
    },
    rows.slice(0, 502),
  );
  for (const horizon of ["1", "10"])
    expectRelative(
      desk.risk({ portfolio: "synthetic", horizon }).var,
      desk.risk({ portfolio: "plain", horizon }).var,
      1e-6,
    );
});

test("a flat triangle of currencies risks only the rounding of its quotes, over one bar and ten", async () => {
  const STEP = 1e-5;
  const rounded = (price) => STEP * Math.round(price / STEP);
  const quotes = rows.slice(0, 520).map(({ S2, S3 }) => {
    const [EURUSD, GBPUSD] = [S2, S3].map((price) => rounded((price / 100) ** (1 / 3)));
    return { EURUSD, GBPUSD, EURGBP: rounded(EURUSD / GBPUSD) };
  });
  const last = quotes.at(-1);
  const desk = await blended(
    {
      horizons: [1, 10],
      instruments: { EURGBP: { currency: "GBP", margined: true } },
      portfolios: { flat: { positions: { EURUSD: CAPITAL, EURGBP: -CAPITAL, GBPUSD: -CAPITAL * last.EURGBP } } },
    },
    quotes,
  );
  // The difference of two errors, each uniform over one step.
  const truth = (NORMAL_VAR * CAPITAL * last.GBPUSD * STEP) / Math.sqrt(6);
  expectBetween(desk.risk({ horizon: "1" }).var / truth, 0.7, 1.4);
  expectBetween(desk.risk({ horizon: "10" }).var / truth, 0.7, 2);
});

test("ten days on closes in three time zones have the true VaR, long or hedged", async () => {
  // One world market moves all day. Each close sees it up to its own hour, and has a move of its own.
  const [WORLD, OWN, DAYS, PARTS] = [0.01, 0.004, 1200, 24];
  const { normal } = draws(11);
  const hourly = Array.from({ length: PARTS * (DAYS + 1) }, () => (WORLD / Math.sqrt(PARTS)) * normal());
  const closingAt = (hour) =>
    Array.from(
      { length: DAYS },
      (_, day) => PARTS * mean(hourly.slice(PARTS * day + hour, PARTS * (day + 1) + hour)) + OWN * normal(),
    );
  const desk = await blended(
    {
      horizons: [10],
      portfolios: {
        long: weighted({ TOKYO: 1 / 3, LONDON: 1 / 3, YORK: 1 / 3 }),
        hedged: weighted({ TOKYO: 1, YORK: -1 }),
      },
    },
    pricesFrom({ TOKYO: closingAt(6), LONDON: closingAt(16), YORK: closingAt(21) }),
    { window: 1000 },
  );
  // Ten days of two closes overlap by ten days less the hours between them, which are 10, 15 and 5.
  const long = (WORLD ** 2 * (90 - (2 * (10 + 15 + 5)) / PARTS) + 30 * OWN ** 2) / 9;
  const hedged = (2 * 15 * WORLD ** 2) / PARTS + 20 * OWN ** 2;
  for (const [portfolio, variance] of Object.entries({ long, hedged }))
    expectRelative(medianVar(desk, { portfolio }), NORMAL_VAR * CAPITAL * Math.sqrt(variance), 0.15, portfolio);
});
