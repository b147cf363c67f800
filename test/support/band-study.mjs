// Simulated markets whose true conditional VaR is known, and how often a desk's band holds it.
// The product comes in as `product`, so that the tests can pass the source and the script the build.
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";
import { bekkPath, seriesPath, spilloverPath, transposed } from "./simulate-dynamics.mjs";

export const PROBABILITIES = [0.01, 0.05];
const WINDOW = 1000;
const BURN_IN = 300;
const DAY_MS = 86_400_000;
const TRUTH_DRAWS = 100_000;
const TRUTH_PATHS = 10_000;

/** Francq and Zakoïan's designs E and F, and kin. */
const E = { size: 2, omega: 1e-5, alpha: 0.07, beta: 0.92, target: 0.7, a: 0.04, b: 0.95, law: "normal" };
const LARGE = { ...E, target: 0.3, a: 0.01, b: 0.97, law: "t7" };
const INDEPENDENT = { ...E, omega: 1e-4, alpha: 0, beta: 0, a: 0, b: 0, law: "t7" };
export const DESIGNS = {
  E,
  F: { ...E, law: "t7" },
  skewed: { ...E, law: "skewed" },
  independent: INDEPENDENT,
  "20 assets": { ...LARGE, size: 20 },
  "100 assets": { ...LARGE, size: 100 },
  A: { ...E, simulate: simulateSpillover },
  B: { ...E, law: "t7", simulate: simulateSpillover },
  bekk: { size: 2, law: "t7", simulate: simulateBekk },
  "arma-egarch": { ...E, simulate: simulateEgarch },
  "E, 10 bars": { ...E, horizon: 10 },
  "F, 10 bars": { ...E, law: "t7", horizon: 10 },
  "independent, 10 bars": { ...INDEPENDENT, horizon: 10 },
};

/** The correlations of `design` under variances of 1. */
function simulateResiduals(design, seed) {
  return simulate({ ...design, omega: 1, alpha: 0, beta: 0 }, seed, 2 * BURN_IN + WINDOW);
}

/** Francq and Zakoïan's designs A and B. */
function simulateSpillover(design, seed) {
  const { returns, q } = simulateResiduals(design, seed);
  const a = [
    [0.01, 0.01],
    [0.01, 0.07],
  ];
  const { rows, variances } = spilloverPath({ omega: [1e-6, 4e-6], a, beta: [0, 0.92] }, returns, {
    variances: [5e-6, 4e-4],
  });
  return { returns: rows.slice(-WINDOW), variances, q };
}

function simulateEgarch(design, seed) {
  const { returns, q } = simulateResiduals(design, seed);
  const truth = {
    phi: 0.6,
    theta: -0.3,
    omega: -0.46,
    alphas: [0.15],
    gammas: [-0.07],
    betas: [0.95],
    isLogarithmic: true,
  };
  const paths = transposed(returns).map((shocks) => seriesPath(truth, shocks, { variance: 1e-4 }));
  const [variances, means] = ["variance", "mean"].map((key) => paths.map((path) => path[key]));
  return { returns: transposed(paths.map((path) => path.returns.slice(-WINDOW))), variances, means, q };
}

function simulateBekk({ law, size }, seed) {
  const shocks = Array.from({ length: BURN_IN + WINDOW }, shocksOf(law, size, seed));
  const omega = [
    [6e-6, 2e-6],
    [2e-6, 4e-6],
  ];
  const truth = {
    omega,
    a: [
      [0.3, -0.08],
      [0.05, 0.25],
    ],
    b: [
      [0.92, 0.03],
      [-0.02, 0.95],
    ],
  };
  const { rows, next } = bekkPath(truth, shocks, [
    [1e-4, 0],
    [0, 1e-4],
  ]);
  return { returns: rows.slice(BURN_IN), variances: [next[0][0], next[1][1]], q: next.flat() };
}

/** Vectors with mean 0 and the identity for covariance. `skewed` has independent entries, each a negated χ²(8). */
export function shocksOf(law, size, seed) {
  const generator = mersenne(seed);
  const uniform = () => 1 - uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.sin(2 * Math.PI * uniform());
  const evenChiSquare = (freedom) => {
    let product = 1;
    for (let k = 0; k < freedom; k += 2) product *= uniform();
    return -2 * Math.log(product);
  };
  return () => {
    const mixing = law === "t7" ? Math.sqrt(5 / (evenChiSquare(6) + normal() ** 2)) : 1;
    return new Float64Array(size).map(() => (law === "skewed" ? (8 - evenChiSquare(8)) / 4 : mixing * normal()));
  };
}

/** The symmetric root for two assets, which the skewed design needs, and Cholesky's for more. */
function colour(q, size, shock) {
  const sigmas = shock.map((_, i) => Math.sqrt(q[i * size + i]));
  if (size === 2) {
    const angle = Math.asin(q[2] / (sigmas[0] * sigmas[1])) / 2;
    return shock.map((own, i) => Math.cos(angle) * own + Math.sin(angle) * shock[1 - i]);
  }
  const lower = new Float64Array(size * size);
  return shock.map((_, i) => {
    let total = 0;
    for (let j = 0; j <= i; j++) {
      let rest = q[i * size + j];
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      lower[i * size + j] = i === j ? Math.sqrt(rest) : rest / lower[j * size + j];
      total += lower[i * size + j] * shock[j];
    }
    return total / sigmas[i];
  });
}

/** GARCH margins under a cDCC: the window's returns, and the state of the bar after it. */
export function simulate({ size, omega, alpha, beta, target, a, b, law }, seed, bars = BURN_IN + WINDOW) {
  const nextShock = shocksOf(law, size, seed);
  const level = new Float64Array(size * size).map((_, k) => (k % (size + 1) === 0 ? 1 : target));
  const q = level.slice();
  const variances = new Float64Array(size).fill(omega / (1 - alpha - beta));
  const returns = [];
  for (let t = 0; t < bars; t++) {
    const z = colour(q, size, nextShock());
    const v = z.map((value, i) => value * Math.sqrt(q[i * size + i]));
    returns.push(z.map((value, i) => value * Math.sqrt(variances[i])));
    for (let i = 0; i < size; i++) {
      variances[i] = omega + (alpha * z[i] ** 2 + beta) * variances[i];
      for (let j = 0, k = i * size; j < size; j++, k++) q[k] = (1 - a - b) * level[k] + a * v[i] * v[j] + b * q[k];
    }
  }
  return { returns: returns.slice(BURN_IN), variances, q };
}

let skewedShocks;
const aheadShocks = {};

/** Of a book that is linear in the returns. ES is given for the normal only. */
function trueRisk({ size, law }, { variances, means = [], q }, exposures) {
  const weights = variances.map((variance, i) => exposures[i] * Math.sqrt(variance));
  if (law === "skewed") {
    skewedShocks ??= Array.from({ length: TRUTH_DRAWS }, shocksOf(law, size, 0));
    const [first, second] = colour(q, size, weights);
    const losses = new Float64Array(TRUTH_DRAWS)
      .map((_, s) => -first * skewedShocks[s][0] - second * skewedShocks[s][1])
      .sort();
    return PROBABILITIES.map((p) => ({ var: losses[Math.round((1 - p) * TRUTH_DRAWS)] }));
  }
  const scaled = weights.map((weight, i) => weight / Math.sqrt(q[i * size + i]));
  const sigma = Math.sqrt(
    q.reduce((total, value, k) => total + value * scaled[Math.floor(k / size)] * scaled[k % size], 0),
  );
  const gain = means.reduce((total, mean, i) => total + exposures[i] * mean, 0);
  return PROBABILITIES.map((p) => {
    if (law === "t7") return { var: sigma * tQuantile(1 - p, 7) * Math.sqrt(5 / 7) - gain };
    const z = normalQuantile(1 - p, 0, 1);
    return { var: sigma * z - gain, es: (sigma * Math.exp(-(z * z) / 2)) / (p * Math.sqrt(2 * Math.PI)) - gain };
  });
}

/** Each book's VaR over several bars, by running the design on from today's state. */
function trueRisksAhead({ size, omega, alpha, beta, target, a, b, law, horizon }, today, books, seed) {
  aheadShocks[`${law} ${size}`] ??= Array.from({ length: TRUTH_DRAWS }, shocksOf(law, size, 0));
  const [pool, generator] = [aheadShocks[`${law} ${size}`], mersenne(-seed)];
  const losses = books.map(() => new Float64Array(TRUTH_PATHS));
  for (let path = 0; path < TRUTH_PATHS; path++) {
    const [q, variances] = [today.q.slice(), today.variances.slice()];
    for (let t = 0; t < horizon; t++) {
      const z = colour(q, size, pool[Math.floor(uniformFloat64(generator) * TRUTH_DRAWS)]);
      const v = z.map((value, i) => value * Math.sqrt(q[i * size + i]));
      for (let i = 0; i < size; i++) {
        for (let k = 0; k < books.length; k++) losses[k][path] -= books[k][i] * z[i] * Math.sqrt(variances[i]);
        variances[i] = omega + (alpha * z[i] ** 2 + beta) * variances[i];
        for (let j = 0, k = i * size; j < size; j++, k++)
          q[k] = (1 - a - b) * (i === j ? 1 : target) + a * v[i] * v[j] + b * q[k];
      }
    }
  }
  return losses.map((own) => PROBABILITIES.map((p) => ({ var: own.sort()[Math.round((1 - p) * TRUTH_PATHS)] })));
}

/** `hedged` is long every other asset and short the rest. */
const BOOKS = { long: () => 1, hedged: (i) => (i % 2 === 0 ? 1 : -1) };
const symbolOf = (i) => `S${String(i).padStart(3, "0")}`;

/** The last bar's risk events. Prices move by differences, so that every method's loss is linear in the returns. */
async function lastFigures({ settingsOf, Engine, Stepper, runFit }, models, { returns }, horizon = 1) {
  const symbols = Array.from(returns[0], (_, i) => symbolOf(i));
  const bySymbol = (valueAt) => Object.fromEntries(symbols.map((symbol, i) => [symbol, valueAt(i)]));
  const { definition } = settingsOf({
    bar: "1d",
    confidence: PROBABILITIES.map((p) => 1 - p),
    horizons: [horizon],
    instruments: bySymbol(() => ({ differences: true })),
    officialModel: Object.keys(models)[0],
    models,
    portfolios: Object.fromEntries(
      Object.entries(BOOKS).map(([name, unitsOf]) => [name, { positions: bySymbol(unitsOf) }]),
    ),
  });
  const stepper = new Stepper(new Engine(definition), async (request) => runFit(request));
  let prices = symbols.map(() => 100);
  let events = [];
  for (let t = 0; t <= WINDOW; t++) {
    if (t > 0) prices = prices.map((price, i) => price + returns[t - 1][i]);
    const span = stepper.engine.parts.market.grid.spanFrom(Date.UTC(2020, 0, 1) + t * DAY_MS);
    const input = { kind: "bar", bar: { ...span, symbols, prices }, isHistory: t < WINDOW };
    ({ events } = await stepper.step({ input, atMs: 0 }));
  }
  return events.filter(({ type }) => type === "risk");
}

/** For each model, book and level, the share of runs whose band held the truth. A missing band is a miss. */
export async function coverage(product, design, models, runs) {
  const rows = new Map();
  for (let seed = 1; seed <= runs; seed++) {
    const market = (design.simulate ?? simulate)(design, seed);
    const books = Object.values(BOOKS).map((unitsOf) => market.variances.map((_, i) => unitsOf(i)));
    const risks = design.horizon
      ? trueRisksAhead(design, market, books, seed)
      : books.map((book) => trueRisk(design, market, book));
    const truths = Object.fromEntries(Object.keys(BOOKS).map((name, k) => [name, risks[k]]));
    for (const figure of await lastFigures(product, models, market, design.horizon)) {
      const { model, portfolio, confidence } = figure;
      const truth = truths[portfolio][PROBABILITIES.findIndex((p) => 1 - p === confidence)];
      const key = `${model} ${portfolio} ${confidence}`;
      const row = rows.get(key) ?? { model, portfolio, confidence, covered: 0, width: 0, banded: 0 };
      row.covered += Number(figure.varLow <= truth.var && truth.var <= figure.varHigh) / runs;
      // A run without a band counts as a miss, and has no width.
      if (figure.varLow !== undefined)
        row.width += ((figure.varHigh - figure.varLow) / figure.var - row.width) / ++row.banded;
      if (figure.esLow !== undefined && truth.es !== undefined)
        row.esCovered = (row.esCovered ?? 0) + Number(figure.esLow <= truth.es && truth.es <= figure.esHigh) / runs;
      rows.set(key, row);
    }
  }
  return [...rows.values()];
}
