// Prints the measured columns of the first table in docs/models.md.

import { Argument, Command, Option } from "commander";
import { addDifference, dieboldMariano, emptyDifferences } from "../dist/src/backtest/diebold-mariano.js";
import { fz0Of } from "../dist/src/backtest/tail-sums.js";
import { mean } from "../dist/src/math/moments.js";
import { METHODS } from "../dist/src/risk/methods.js";
import { bySymbol, dataOption, dataPath, readBars, symbolsIn } from "./study/data.mjs";
import { CAPITAL, loadMarket, MARKETS } from "./study/many-books.mjs";
import { fixed, percent, printRemarks, printTable, progress, runCommand } from "./study/output.mjs";
import { figuresOf, outcomesOf, replay, troublesOf, violationsIn } from "./study/replay.mjs";

const TAIL = 0.01;
const SIGNIFICANCE = 0.05;
const DEFAULT = "blend";

/** `forecasts` are taken from the end of the file. */
const DATA = {
  daily: { file: "daily/us-20-stocks-1990-2022.csv", market: { bar: "1d" }, window: 1000, forecasts: 4000 },
  intraday: {
    file: "intraday/us-stocks-5m.csv.gz",
    market: { bar: "5m", session: "XNYS" },
    window: 2340,
    forecasts: 3120,
  },
  crypto: { file: "intraday/crypto-1m-2021-crash.csv.gz", market: { bar: "1m" }, window: 2880, forecasts: 5760 },
  hedged: { ...MARKETS.daily, forecasts: 2500, book: "hedge-0" },
};

/** Every method as it comes, and the choices that give a different kind of tail. */
const DISTRIBUTIONS = { parametric: ["t", "portfolio-t", "skew-t"], static: ["t", "cornish-fisher", "evt"] };
const MODELS = Object.fromEntries(
  Object.keys(METHODS).flatMap((method) => [
    [method, { method }],
    ...(DISTRIBUTIONS[method] ?? []).map((distribution) => [`${method}-${distribution}`, { method, distribution }]),
  ]),
);
/** These are refitted once a window, as their fits would otherwise take longer than all the rest. */
const SAMPLED = ["msf-sbekk", "sv-garch"];
const REFITS_PER_WINDOW = 5;

/** Unless one is named, the book holds the same money in each symbol, bought on the first bar that prices them all. */
async function load(path, data, isThorough) {
  const { market, window, forecasts, book } = data;
  const lastOf = (bars) => bars.slice(isThorough ? 0 : -(window + forecasts + 1));
  if (book) {
    const { bars, portfolios } = await loadMarket(path, data);
    return { bars: lastOf(bars), portfolios: { book: portfolios[book] } };
  }
  const symbols = (await symbolsIn(path)).map(({ symbol }) => symbol);
  const bars = lastOf(await readBars(path, symbols, market));
  const { prices } = bars.find((bar) => bar.symbols.length === symbols.length);
  return { bars, portfolios: { book: { positions: bySymbol(symbols, (_, i) => 100_000 / prices[i]) } } };
}

function measure(model, { market, window }, { bars, portfolios }, { thorough, bands = false }) {
  const refitEvery = SAMPLED.includes(model) && !thorough ? window : window / REFITS_PER_WINDOW;
  const hasBands = "bands" in METHODS[MODELS[model].method].choices.shape;
  const models = { [model]: { ...MODELS[model], window, refitEvery, ...(hasBands && !bands && { bands }) } };
  const run = replay({ ...market, models, portfolios }, bars);
  const outcomes = outcomesOf(run, { model });
  const values = new Map(figuresOf(run, { model }).map(({ time, value }) => [time, value]));
  // As of a book worth 1. An ES that is not positive has no score, and so leaves the method without one.
  const scoreOf = (outcome) =>
    fz0Of(outcome, TAIL) - Math.log(portfolios.book.capital ? CAPITAL : values.get(outcome.forecastTime));
  return {
    model,
    scores: new Map(outcomes.map((outcome) => [outcome.time, scoreOf(outcome)])),
    rate: violationsIn(outcomes) / outcomes.length,
    barMs: run.barMs,
    fitMs: mean(run.fits.map(({ ms }) => ms)),
    troubles: troublesOf(run),
  };
}

function rowOf({ model, scores, rate, barMs, fitMs }, baseline) {
  const differences = emptyDifferences();
  for (const [time, score] of scores) addDifference(differences, score - baseline.scores.get(time));
  const { statistic, pValue } = dieboldMariano(differences);
  const verdict = pValue < SIGNIFICANCE ? (statistic < 0 ? "better" : "worse") : "";
  const costs = [barMs, fitMs].map((ms) => Number(ms.toPrecision(2)));
  const score = fixed(mean([...scores.values()]), 3);
  return [model, ...costs, scores.size, percent(rate, 2), score, fixed(pValue, 3), verdict];
}

async function compare(names, { data, only, ...options }) {
  const models = [...new Set([DEFAULT, ...(names.length > 0 ? names : Object.keys(MODELS))])];
  const kinds = only ? [only] : Object.keys(DATA);
  const paths = kinds.map((kind) => dataPath(data, DATA[kind].file));
  for (const [i, kind] of kinds.entries()) {
    const loaded = await load(paths[i], DATA[kind], options.thorough);
    const results = models.map((model) => {
      const result = measure(model, DATA[kind], loaded, options);
      progress(`${kind}, ${model}`);
      return result;
    });
    printTable(
      `## ${kind}`,
      ["Model", "ms a bar", "ms a refit", "Forecasts", "Violations", "FZ0", "Diebold-Mariano p", `Against ${DEFAULT}`],
      results.map((result) => rowOf(result, results[0])),
    );
    printRemarks(results.flatMap(({ troubles }) => troubles));
  }
}

await runCommand(
  new Command("npm run compare:methods --")
    .description("measure each method's cost, coverage and FZ0 score at 99% on real prices")
    .addArgument(new Argument("[models...]", `to set against ${DEFAULT}; all by default`).choices(Object.keys(MODELS)))
    .addOption(dataOption())
    .addOption(new Option("--only <kind>", "one kind of data").choices(Object.keys(DATA)))
    .option("--thorough", `take the whole files, and refit ${SAMPLED.join(" and ")} as often as the others`)
    .option("--bands", "count the cost of bands, which change no other figure")
    .action(compare),
);
