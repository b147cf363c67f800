import { expect, test } from "vitest";
import { randomPrices, TestDesk } from "../../support/desk.js";

const rows = randomPrices(["A", "VOL", "Y2", "Y10"], 130, 4).map(({ A, VOL, Y2, Y10 }) => ({
  A,
  VOL: VOL / 4,
  Y2: Y2 / 25,
  Y10: Y10 / 22,
}));
const optionOf = (expiry) => ({
  option: {
    type: "put",
    exercise: "american",
    underlying: "A",
    strike: 100,
    expiry,
    volatility: { symbol: "VOL", unit: "percent" },
  },
});
const CONFIG = {
  curves: { USD: { quotes: "par", tenors: { "2Y": "Y2", "10Y": "Y10" } } },
  instruments: {
    PUT: optionOf("2024-12-20"),
    GONE: optionOf("2024-02-16"),
    NOTE: {
      bond: {
        curve: "USD",
        coupon: 0.04,
        issue: "2023-03-15",
        maturity: "2026-03-15",
        frequency: 2,
        dayCount: "act/act",
      },
    },
  },
  models: { main: { method: "historical", window: 100 } },
  portfolios: { book: { positions: { PUT: 10, GONE: 5, NOTE: 1000, A: 3 } } },
};

test("the marks that a history puts off change no later event", async () => {
  const [warmed, restarted, watched] = [1, 2, 3].map(() => new TestDesk(CONFIG));
  await warmed.bars(rows.slice(0, -1), true);
  await restarted.bars(rows.slice(0, 60), true);
  restarted.restart();
  await restarted.bars(rows.slice(60, -1), true);
  await watched.bars(rows.slice(0, -1));
  for (const desk of [warmed, restarted, watched]) await desk.bar(rows.at(-1));
  expect(watched.risk().status).toBe("ok");
  expect(warmed.risk()).toEqual(watched.risk());
  expect(restarted.risk()).toEqual(watched.risk());
});
