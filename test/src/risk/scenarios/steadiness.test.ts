import { expect, test } from "vitest";
import { slotsByAge } from "../../../../src/risk/scenarios/steady-outcomes.js";
import { select, TestDesk } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { draws } from "../../../support/simulate.js";

const BARS_A_DAY = 26;
const WINDOW = 40 * BARS_A_DAY;
const SAMPLED = { paths: 1000 };
const MODELS = {
  fhs: { method: "fhs", bands: false },
  egarch: { method: "fhs", volatility: "egarch", bands: false },
  historical: { method: "historical", bands: false },
  "by-age": { method: "historical", decay: 0.998 },
  vhs: { method: "vhs" },
  naive: { method: "naive" },
  copula: { method: "copula", ...SAMPLED },
  "skew-t": { method: "parametric", distribution: "skew-t", ...SAMPLED },
  "orthogonal-evt": { method: "orthogonal-evt", mean: "zero", ...SAMPLED },
  "msf-sbekk": { method: "msf-sbekk", mean: "zero", draws: 20, ...SAMPLED },
  "sv-garch": { method: "sv-garch", mean: "zero", draws: 20, ...SAMPLED },
};

/** Each model's VaR on every bar of one day, whose returns are all of the usual size. */
async function quietDay(config, scaleOf) {
  const models = Object.entries(MODELS).map(([name, model]) => [name, { ...model, window: WINDOW, refitEvery: 1000 }]);
  const desk = new TestDesk({
    ...config,
    officialModel: "fhs",
    models: Object.fromEntries(models),
    portfolios: { book: { positions: { A: 100 } } },
  });
  const { normal } = draws(1);
  for (let t = 0, price = 100, variance = 1; t <= WINDOW + BARS_A_DAY; t++) {
    const shock = t > WINDOW ? (-1) ** t : normal();
    price *= Math.exp(0.001 * scaleOf(t) * Math.sqrt(variance) * shock);
    variance = 0.03 + (0.04 * shock ** 2 + 0.93) * variance;
    await desk.bar({ A: price }, t <= WINDOW);
  }
  return Object.keys(MODELS).map((model) => [model, select(desk.events, { type: "risk", model }).map((e) => e.var)]);
}

test.each([
  ["a day of intraday bars", { bar: "15m", session: "XNYS", horizons: [BARS_A_DAY] }, (t) => (t % BARS_A_DAY ? 1 : 5)],
  ["ten daily bars", { horizons: [10] }, () => 1],
])("quiet bars leave VaR over %s almost unchanged under every scenario method", async (_, config, scaleOf) => {
  for (const [model, figures] of await quietDay(config, scaleOf)) {
    // A new sample of 1,000 paths would move it by a median of 5%.
    const changes = figures.slice(1).map((figure, t) => Math.abs(figure / figures[t] - 1));
    expect(changes.length).toBe(BARS_A_DAY - 1);
    expect.soft(changes.sort((a, b) => a - b)[12], `${model}, median`).toBeLessThan(0.02);
    expect.soft(changes.at(-2), `${model}, but for the night`).toBeLessThan(0.05);
  }
});

test.each([0.9, 0.999, 0.9999, 0.999999])("at a decay of %d, slots are drawn by age and keep their places", (decay) => {
  const length = 4000;
  const [before, after] = [100, 101].map((newest) => slotsByAge(decay, length, newest));
  const meanAge = before.reduce((total, slot) => total + ((100 - slot + length) % length), 0) / length;
  expectRelative(meanAge, decay / (1 - decay) - (length * decay ** length) / (1 - decay ** length), 0.04);
  expectAbsolute(after.filter((slot, place) => slot !== before[place]).length / length, 1 - decay, 0.01);
});
