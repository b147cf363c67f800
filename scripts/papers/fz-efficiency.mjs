// Francq and Zakoïan's table of the spherical method's efficiency against FHS and VHS.
import { InputError } from "../../dist/src/index.js";
import { DAY_MS } from "../../dist/src/market/time.js";
import { mean } from "../../dist/src/math/moments.js";
import { beside, percent, printTable, progress } from "../study/output.mjs";
import { figuresOf, NEVER, replay } from "../study/replay.mjs";
import { designs, simulate, TAILS } from "./fz-designs.mjs";

const [WINDOW, FORECASTS] = [1000, 1000];
const SYMBOLS = ["X", "Y"];

/** S/F and S/V at 1%, and then at 5%. */
const PUBLISHED = {
  A: "1.30 91.6 1.14 55.4",
  B: "1.11 23.4 1.03 15.7",
  C: "2.35 303 2.07 267",
  D: "1.62 79.8 1.00 82.5",
  E: "1.53 1.93 1.25 1.75",
  F: "1.51 2.53 1.08 2.44",
  G: "1.57 4.43 1.33 4.14",
  H: "1.36 2.23 1.01 2.01",
  "A*": "0.08 2.20 0.34 3.78",
  "B*": "0.03 2.43 0.19 6.68",
  "C*": "0.02 2.31 0.09 10.2",
  "D*": "0.02 1.67 0.11 8.72",
  "E*": "0.06 0.05 0.30 0.26",
  "F*": "0.03 0.04 0.24 0.35",
  "G*": "0.03 0.07 0.21 0.59",
  "H*": "0.04 0.06 0.29 0.44",
};

/** Prices move by differences, so that the book's profit is linear in the returns, as in the paper. */
function barsOf(path) {
  let prices = [100, 100];
  return path.map((_, day) => {
    if (day > 0) prices = prices.map((price, i) => price + path[day - 1].returns[i]);
    return { startMs: day * DAY_MS, endMs: (day + 1) * DAY_MS, day, symbols: SYMBOLS, prices };
  });
}

/** By model, the mean squared error of VaR at each level, and whether any of its fits raised an alert. */
function errorsOf(path, volatility, refitEvery) {
  const joint = { volatility, window: WINDOW, refitEvery: NEVER, bands: false };
  const models = {
    spherical: { method: "spherical", ...joint },
    fhs: { method: "fhs", ...joint },
    vhs: { method: "vhs", volatility: "garch", window: WINDOW, refitEvery },
  };
  const config = {
    confidence: TAILS.map((tail) => 1 - tail),
    instruments: { X: { differences: true }, Y: { differences: true } },
    models,
    portfolios: { book: { positions: { X: 1, Y: 1 } } },
  };
  const run = replay(config, barsOf(path), ({ books }, t) => {
    const positions = SYMBOLS.map((symbol, i) => [symbol, path[t].weights[i]]);
    books.apply([{ kind: "snapshot", portfolio: "book", positions }]);
  });
  const errorOf = (model, confidence, level) =>
    mean(figuresOf(run, { model, confidence }).map((figure, k) => (figure.var - path[WINDOW + k].trueVar[level]) ** 2));
  return Object.fromEntries(
    Object.keys(models).map((model) => [
      model,
      {
        squared: config.confidence.map((confidence, level) => errorOf(model, confidence, level)),
        hasAlert: run.fits.some((fit) => fit.model === model && fit.faults.length > 0),
      },
    ]),
  );
}

export function run({ runs = 20, refitEvery = 50, designs: letters, mirror }) {
  const chosen = [...designs(mirror).entries()].filter(([, { name }]) => letters?.includes(name[0]) ?? true);
  if (chosen.length === 0) throw new InputError(`The designs are A to H, not ${letters}`);
  const rows = chosen.map(([index, design]) => {
    // Each design is fitted in the form that made it. Spillovers that are not there would double the joint models' error.
    const volatility = design.spillover > 0 ? "spillover" : "garch";
    const results = Array.from({ length: runs }, (_, k) =>
      errorsOf(simulate(design, WINDOW + FORECASTS, 100 * k + index + 1), volatility, refitEvery),
    );
    const errorOf = (model, level) => mean(results.map((result) => result[model].squared[level]));
    const ratios = TAILS.flatMap((_, level) =>
      ["fhs", "vhs"].map((model) => errorOf(model, level) / errorOf("spherical", level)),
    );
    const published = PUBLISHED[design.name].split(" ");
    const shareOf = (test) => percent(results.filter(test).length / runs, 0);
    const wins = shareOf(({ spherical, fhs }) => spherical.squared[0] < fhs.squared[0]);
    const alerts = ["spherical", "fhs", "vhs"].map((model) => shareOf((result) => result[model].hasAlert));
    progress(`design ${design.name}`);
    const cells = ratios.map((ratio, i) => beside(ratio < 10 ? ratio.toFixed(2) : ratio.toFixed(1), published[i]));
    return [design.name.replace("*", "\\*"), ...cells, wins, alerts.join(", ")];
  });
  printTable(
    `Mean squared error of VaR over that of the spherical method, in ${runs} runs:`,
    ["Design", "FHS, 1%", "VHS, 1%", "FHS, 5%", "VHS, 5%", "Spherical beats FHS at 1%", "Alerts: spherical, FHS, VHS"],
    rows,
  );
}
