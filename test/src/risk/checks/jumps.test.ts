import { expect, test } from "vitest";
import { TestDesk } from "../../../support/desk.js";
import { expectBetween } from "../../../support/numbers.js";
import { simulateGarch } from "../../../support/simulate.js";

const MARGIN = { omega: 5e-6, alpha: 0.08, beta: 0.87 };

/** Two symbols, of which A falls by `size` times its long-run volatility on the last bar. */
function endingOnJump(bars, size, seed) {
  const [a, b] = [seed, seed + 100].map((own) => simulateGarch(MARGIN, bars, own).returns);
  a[bars - 1] = -0.01 * size;
  const rows = [{ A: 100, B: 100 }];
  for (let t = 0; t < bars; t++) rows.push({ A: rows[t].A * Math.exp(a[t]), B: rows[t].B * Math.exp(b[t]) });
  return rows;
}

/** With a window of all the returns the fit ends on the jump, and with one fewer it dates from before. */
async function deskOn(rows, model, window = rows.length - 1) {
  const desk = new TestDesk({
    models: { main: { window, ...model } },
    portfolios: { jumped: { positions: { A: 1 } }, calm: { positions: { B: 1 } } },
  });
  await desk.bars(rows.slice(0, -1), true);
  await desk.bar(rows.at(-1));
  return desk;
}

test.each([
  { method: "fhs", correlation: "scalar-bekk" },
  { method: "parametric", correlation: "bekk", bands: false },
  { method: "msf-sbekk", draws: 100, paths: 2000 },
  { method: "sv-garch", draws: 100, paths: 2000 },
])("%j answers a jump that ends its fit much as a fit from before it does", async (model) => {
  const rows = endingOnJump(400, 30, 1);
  const [on, before] = [await deskOn(rows, model), await deskOn(rows, model, 399)];
  expectBetween(on.risk({ portfolio: "jumped" }).var / before.risk({ portfolio: "jumped" }).var, 0.7, 1.4);
});

test("the band after a jump that ends the fit is about as wide as that of a fit from before it", async () => {
  const rows = endingOnJump(1000, 30, 2);
  const logWidthWith = async (window) => {
    const { varLow, varHigh } = (await deskOn(rows, { method: "fhs" }, window)).risk({ portfolio: "jumped" });
    return Math.log(varHigh / varLow);
  };
  expectBetween((await logWidthWith(1000)) / (await logWidthWith(999)), 0.5, 2);
});

test("a fit that a smaller jump has bent is never ok", async () => {
  let bent = 0;
  for (let seed = 1; seed <= 8; seed++) {
    const rows = endingOnJump(1000, 16, seed);
    const desk = await deskOn(rows, { method: "fhs" });
    const figure = desk.risk({ portfolio: "jumped" });
    const before = (await deskOn(rows, { method: "fhs" }, 999)).risk({ portfolio: "jumped" });
    expect(desk.risk({ portfolio: "calm" }).status).toBe("ok");
    if (figure.status === "ok") {
      expectBetween(figure.var / before.var, 0.7, 1.4);
      continue;
    }
    bent++;
    desk.restart();
    expect(desk.queries.budget("jumped").reason).toContain("A jumped on the last bar of the fit");
    await desk.bars(rows.slice(1, 21).map(({ B }) => ({ A: (rows.at(-1).A * B) / 100, B: (rows.at(-1).B * B) / 100 })));
    expect(desk.risk({ portfolio: "jumped" }).status).toBe("ok");
  }
  expect(bent).toBeGreaterThan(0);
});
