import { expect, test } from "vitest";
import { randomPrices, TestDesk } from "../../../support/desk.js";

/** PEG is revalued once, DIP ticks down and back on 3% of bars, and FROZEN moves too briefly to show a habit. */
const rows = randomPrices(["A", "B"], 301).map(({ A, B }, t, all) => {
  const PEG = t < 150 ? 100 : 101;
  return { A, SAME: A, PEG, TWIN: PEG, DIP: t % 33 === 5 ? 99 : 100, FROZEN: t > 135 && t < 150 ? B : all[150].B };
});

async function figures(model, positions) {
  const desk = new TestDesk({
    confidence: [0.95, 0.99],
    models: { main: { window: 300, ...model } },
    portfolios: { book: { positions }, other: { positions: { A: 1 } } },
  });
  await desk.bars(rows);
  return [0.95, 0.99].map((confidence) => desk.risk({ portfolio: "book", confidence }));
}

test.each(["blend", "fhs", "historical", "riskmetrics", "spherical", "vhs", "caviar"])(
  "under %s a peg is never ok with a VaR of nothing",
  async (method) => {
    // One move of 1 in 300 bars is a volatility of 0.058.
    for (const figure of await figures({ method }, { PEG: 1 }))
      expect(figure.status === "incomplete" || figure.var > 0.005).toBe(true);
  },
);

test("only the confidences that see no move are incomplete", async () => {
  expect(await figures({ method: "historical" }, { DIP: 1 })).toMatchObject([
    { status: "incomplete", reason: expect.stringContaining("too few moves in DIP") },
    { status: "ok", var: expect.closeTo(1) },
  ]);
});

test("a price that has stopped moving is a peg once the model has forgotten its moves", async () => {
  const [figure] = await figures({ method: "riskmetrics" }, { FROZEN: 1 });
  expect(figure.reason).toContain("too few moves in FROZEN");
});

test.each([{}, { A: 1, SAME: -1 }, { PEG: 1, TWIN: -1 }, { A: 1, PEG: 1 }])("%j is no peg", async (positions) => {
  expect(await figures({ method: "historical" }, positions)).toMatchObject([{ status: "ok" }, { status: "ok" }]);
});

test("pegs in two markets are a peg together", async () => {
  const desk = new TestDesk({
    instruments: { TWIN: { session: "XNYS" } },
    models: { main: { method: "historical", window: 180 } },
    portfolios: { book: { positions: { PEG: 1, TWIN: 1 } } },
  });
  await desk.bars(rows);
  expect(desk.risk().reason).toContain("too few moves");
});
