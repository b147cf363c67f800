// Pajor and Osiewalski's multivariate against univariate models, with 50 S&P stocks in place of their 50 from Warsaw.
import { backtest } from "../../dist/src/index.js";
import { crossProducts, dot } from "../../dist/src/math/matrix/products.js";
import { mean } from "../../dist/src/math/moments.js";
import { bySymbol, dateOf, readBars, symbolsIn } from "../study/data.mjs";
import { beside, fixed, percent, printRemarks, printTable } from "../study/output.mjs";
import { figuresOf, outcomesOf, replay, troublesOf, violationsIn } from "../study/replay.mjs";

export const FILE = "daily/sp500-505-stocks-2013-2018.csv.gz";

const [STOCKS, WINDOW, FORECASTS] = [50, 939, 200];
const HORIZONS = [1, 10];
const [JOINT, SINGLE] = ["msf-sbekk", "sv-garch"];

/** Their tables I, III and VIII: of msf-sbekk, sv-garch and caviar, but with care for the last of the ES errors. */
const PUBLISHED = [
  ["units-long", 0.99, [2, 3, 3], [2.286, 2.341, 2.43], [0.245, 0.208, 0.196]],
  ["units-long", 0.95, [9, 13, 12], [7.431, 7.581, 8.018], [0.27, 0.212, 0.179]],
  ["units-short", 0.99, [2, 4, 2], [1.82, 1.891, 1.572], [0.254, 0.177, 0.286]],
  ["units-short", 0.95, [13, 20, 15], [7.515, 7.573, 6.709], [0.204, 0.145, 0.16]],
  ["money-long", 0.99, [2, 4, 2], [1.991, 2.084, 1.971], [0.297, 0.232, 0.376]],
  ["money-long", 0.95, [11, 8, 7], [6.729, 6.894, 7.211], [0.305, 0.22, 0.22]],
  ["money-short", 0.99, [0, 2, 0], [1.598, 1.636, 1.704], [undefined, 0.22, undefined]],
  ["money-short", 0.95, [10, 9, 6], [5.97, 5.97, 5.94], [0.271, 0.182, 0.176]],
];
/** Table V at 5%, for the pairs of `printCorrelations`. */
const PUBLISHED_CORRELATIONS = { "money-long": [0.372, 0.247, 0.857], "money-short": [0.458, 0.272, 0.877] };
/** Tables XII and XI, by horizon: violations at 5%. */
const PUBLISHED_HORIZONS = {
  "money-long": { 10: [0, 1] },
  "money-short": { 10: [2, 7] },
};

/** One unit of each stock, and the same money in each on the day of the first forecast; long and short. */
function portfoliosAt({ symbols, prices }) {
  const units = { units: () => 1, money: (i) => mean(prices) / prices[i] };
  return Object.fromEntries(
    Object.entries(units).flatMap(([name, unitsOf]) =>
      Object.entries({ long: 1, short: -1 }).map(([side, sign]) => [
        `${name}-${side}`,
        { positions: bySymbol(symbols, (_, i) => sign * unitsOf(i)) },
      ]),
    ),
  );
}

const listed = (values, digits) => values.map((value) => fixed(value, digits)).join(", ");

/** Their (34): over the violations, how far ES is from their mean loss, as a share of it. */
function shortfallError(outcomes) {
  const violations = outcomes.filter(({ violation }) => violation);
  const loss = -mean(violations.map(({ pnl }) => pnl));
  return mean(violations.map(({ es }) => Math.abs(es - loss) / loss));
}

function printOneDay(result) {
  const rows = PUBLISHED.map(([portfolio, confidence, counts, ticks, errors]) => {
    const [joint, single, caviar, care] = [JOINT, SINGLE, "caviar", "care"].map((model) =>
      outcomesOf(result, { model, portfolio, confidence }),
    );
    const ownTicks = [joint, single, caviar].map((outcomes) => backtest(outcomes, confidence).scores.tick);
    const relative = ([first, ...others]) => others.map((tick) => tick / first);
    return [
      portfolio,
      confidence,
      beside(listed([joint, single, caviar].map(violationsIn), 0), listed(counts, 0)),
      beside(listed(relative(ownTicks), 2), listed(relative(ticks), 2)),
      beside(listed([joint, single, care].map(shortfallError), 2), listed(errors, 2)),
    ];
  });
  const header = [
    "Violations: `msf-sbekk`, `sv-garch`, `caviar`",
    "Tick loss over that of `msf-sbekk`: `sv-garch`, `caviar`",
    "Relative error of ES: `msf-sbekk`, `sv-garch`, `care`",
  ];
  printTable("One day ahead:", ["Book", "Confidence", ...header], rows);
}

function printCorrelations(result) {
  const pairs = [
    [JOINT, SINGLE],
    [JOINT, "caviar"],
    [SINGLE, "caviar"],
  ];
  const rows = Object.entries(PUBLISHED_CORRELATIONS).map(([portfolio, published]) => {
    const centred = (model) => {
      const values = Float64Array.from(outcomesOf(result, { model, portfolio, confidence: 0.95 }), (one) => one.var);
      return values.map((value) => value - mean(values));
    };
    const cells = pairs.map((pair, i) => {
      const [first, , cross, second] = crossProducts(pair.map(centred));
      return beside(fixed(cross / Math.sqrt(first * second), 2), fixed(published[i], 2));
    });
    return [portfolio, ...cells];
  });
  printTable("Correlations of the 95% VaR:", ["Book", ...pairs.map(([a, b]) => `\`${a}\` and \`${b}\``)], rows);
}

/** Every day's forecast is scored, as in the paper, where the monitor would score only those that do not overlap. */
function printHorizons(result, portfolios, bars) {
  const rows = Object.entries(PUBLISHED_HORIZONS).flatMap(([portfolio, byHorizon]) => {
    const units = Object.values(portfolios[portfolio].positions);
    const values = bars.slice(WINDOW).map(({ prices }) => dot(units, 0, prices, 0, STOCKS));
    return Object.entries(byHorizon).map(([horizon, published]) => {
      const figures = [JOINT, SINGLE].map((model) =>
        figuresOf(result, { model, portfolio, confidence: 0.95, horizon }).slice(0, FORECASTS),
      );
      const counts = figures.map(
        (own) => own.filter((figure, k) => values[k] - values[k + Number(horizon)] > figure.var).length,
      );
      const sizes = figures.map((own) => percent(mean(own.map((figure) => figure.var / Math.abs(figure.value))), 2));
      return [portfolio, horizon, beside(listed(counts, 0), listed(published, 0)), sizes.join(", ")];
    });
  });
  printTable("The 95% VaR of `msf-sbekk` and `sv-garch`:", ["Book", "Days", "Violations", "Mean VaR over value"], rows);
}

export async function run({ path, refitEvery = 100 }) {
  const all = await symbolsIn(path);
  const days = Math.max(...all.map(({ rows }) => rows));
  const symbols = all.flatMap(({ symbol, rows }) => (rows === days ? [symbol] : [])).slice(0, STOCKS);
  const bars = (await readBars(path, symbols)).slice(-(WINDOW + FORECASTS + HORIZONS.at(-1)));
  const portfolios = portfoliosAt(bars[WINDOW]);
  const models = bySymbol([JOINT, SINGLE, "caviar", "care"], (method) => ({ method, window: WINDOW, refitEvery }));
  const result = replay(
    { confidence: [0.99, 0.95], horizons: HORIZONS, models, portfolios },
    bars.slice(0, WINDOW + FORECASTS + 1),
  );
  const [first, last] = [WINDOW + 1, WINDOW + FORECASTS].map((t) => dateOf(bars[t]));
  console.log(`${symbols[0]} to ${symbols.at(-1)}, from ${first} to ${last}, with a refit every ${refitEvery}.\n`);
  printOneDay(result);
  printCorrelations(result);
  printHorizons(result, portfolios, bars);
  const jointFits = result.fits.filter(({ model }) => model === JOINT);
  printRemarks([
    `A fit of ${JOINT} takes ${fixed(mean(jointFits.map(({ ms }) => ms)) / 1000, 0)} s of CPU`,
    ...jointFits.flatMap(({ notes }, k) => notes.map((note) => `Fit ${k + 1}, ${note}`)),
    ...troublesOf(result),
  ]);
}
