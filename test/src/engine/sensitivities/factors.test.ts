import { expect, test } from "vitest";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { BARS, DAY_MS, deskOf, last, NOW_MS, optionValue, rows } from "./desk.js";

const straddle = (spot, percent, timeMs) =>
  -10 * (optionValue("call", spot, percent / 100, timeMs) + optionValue("put", spot, percent / 100, timeMs));
const HEDGE = (straddle(last.S - 0.01, last.VOL) - straddle(last.S + 0.01, last.VOL)) / 0.02;
const portfolios = {
  straddle: { positions: { CALL: -10, PUT: -10, S: HEDGE } },
  all: { positions: { CALL: -10, "EUR-CALL": 5, GIVEN: 100, CORP: 1e5, S: 100, EURUSD: -500 } },
  shares: { positions: { S: 100 } },
};
const splitOf = (desk, book, choice) => {
  const report = desk.queries.budget(book, { by: "factor", ...choice });
  return [report, Object.fromEntries(report.factors.map((factor) => [factor.kind, factor]))];
};

test("a hedged straddle's ES is split into what each kind does alone in its worst scenarios", async () => {
  const [, factors] = splitOf(await deskOf({ portfolios }), "straddle");
  const loss = (rise, ofVolatility) =>
    straddle(last.S, last.VOL) -
    straddle(last.S * rise, last.VOL * ofVolatility, NOW_MS + DAY_MS) -
    HEDGE * last.S * (rise - 1);
  const worst = rows
    .slice(1, BARS)
    .map(({ S, VOL }, t) => [S / rows[t].S, VOL / rows[t].VOL])
    .sort((a, b) => loss(...b) - loss(...a))
    .slice(0, 6);
  const meanOf = (part) => worst.reduce((total, moves) => total + part(...moves), 0) / 6;
  expectRelative(factors.time.es, loss(1, 1), 1e-8);
  expectRelative(factors.price.es, meanOf((rise) => loss(rise, 1)) - loss(1, 1), 1e-8);
  expectRelative(factors.volatility.es, meanOf((_, rise) => loss(1, rise)) - loss(1, 1), 1e-8);
  expect(factors.price.es).toBeGreaterThan(0);
});

test.each(["blend", "fhs", "parametric", "vhs"])(
  "under %s the kinds add up, and leave little unexplained",
  async (method) => {
    const main = { method, window: 100, ...(method === "vhs" && { options: "delta" }) };
    const desk = await deskOf({ portfolios, horizons: [1, 5], models: { main } });
    for (const horizon of ["1", "5"]) {
      for (const book of Object.keys(portfolios)) {
        const [report, factors] = splitOf(desk, book, { horizon });
        for (const measure of ["volatility", "var", "es"])
          expectRelative(
            report.factors.reduce((total, factor) => total + factor[measure], 0),
            report[measure],
            1e-9,
          );
        // What prices and volatilities do together grows with the horizon.
        if (horizon === "1") expectAbsolute(factors.other?.share.es ?? 0, 0, 0.03, book);
      }
    }
    expect(splitOf(desk, "straddle")[1].volatility.share.es).toBeGreaterThan(0.5);
    expect(Object.keys(splitOf(desk, "all")[1])).toEqual([
      "price",
      "volatility",
      "rate",
      "spread",
      "currency",
      "time",
      "other",
    ]);
    expect(Object.keys(splitOf(desk, "shares")[1])).toEqual(["price"]);
  },
);

test("cash that hedges a foreign share's currency leaves no currency risk", async () => {
  const positions = { S: 100, EURUSD: -100 * last.S };
  const [report, factors] = splitOf(
    await deskOf({ instruments: { S: { currency: "EUR" } }, portfolios: { book: { positions } } }),
    "book",
  );
  expectAbsolute(factors.currency.var, 0, 1e-9);
  expectRelative(factors.price.var, report.var, 0.02);
});
