// Božović's four currencies against the dollar, with ECB cross rates in place of his interbank averages.
import { between, bySymbol, readBars, repriced } from "../study/data.mjs";
import { beside, fixed, printRemarks, printTable } from "../study/output.mjs";
import { figuresOf, outcomesOf, replay, troublesOf, violationsIn } from "../study/replay.mjs";

export const FILE = "daily/ecb-fx.csv";

const CURRENCIES = ["CHF", "EUR", "GBP", "JPY"];
const CONFIDENCES = [0.9, 0.95, 0.99, 0.999];
/** The upper tail is the loss of a short book. With a capital of 100, figures are in percent. */
const PORTFOLIOS = {
  upper: { weights: bySymbol(CURRENCIES, () => -0.25), capital: 100 },
  lower: { weights: bySymbol(CURRENCIES, () => 0.25), capital: 100 },
};
const EVT = { method: "orthogonal-evt", basis: "covariance", estimator: "gmm" };
const AGGREGATES = { sum: { ...EVT, aggregate: "sum" }, simulate: EVT };
const MODELS = {
  ...AGGREGATES,
  normal: { method: "parametric", mean: "arma", bands: false },
  t: { method: "parametric", mean: "arma", distribution: "t", bands: false },
  historical: { method: "historical", bands: false },
};

const EVT_VIOLATIONS = { upper: [109, 56, 12, 0], lower: [88, 48, 9, 1] };
const PUBLISHED = {
  violations: {
    sum: EVT_VIOLATIONS,
    simulate: EVT_VIOLATIONS,
    normal: { upper: [144, 89, 31, 16], lower: [118, 67, 19, 8] },
    t: { upper: [121, 49, 11, 0], lower: [86, 40, 7, 0] },
    historical: { upper: [235, 166, 70, 21], lower: [219, 142, 54, 28] },
  },
  var: { upper: [0.5294, 0.6947, 1.075, 1.6101], lower: [0.4212, 0.5923, 0.9203, 1.2495] },
  es: { upper: [0.7284, 0.8924, 1.2694, 1.7994], lower: [0.679, 0.8251, 1.1026, 1.3743] },
  xi: { upper: [-0.1096, 0.0544, 0.0058, 0.1804], lower: [-0.203, 0.057, -0.0293, 0.0239] },
  beta: { upper: [0.6397, 0.5153, 0.5724, 0.5386], lower: [0.7013, 0.6765, 0.6379, 0.6031] },
};
const SIDES = Object.keys(PORTFOLIOS);

function replayWith(models, schedule, bars) {
  const scheduled = Object.fromEntries(
    Object.entries(models).map(([name, model]) => [name, { ...model, ...schedule }]),
  );
  return replay({ confidence: CONFIDENCES, models: scheduled, portfolios: PORTFOLIOS }, bars);
}

function printForecast(bars) {
  const result = replayWith(AGGREGATES, { window: bars.length - 1 }, bars);
  const { components } = result.parts.models.official.main.forecaster.parameters;
  printTable(
    "Pareto tails of the components, 1999 to 2007:",
    ["Tail", "Parameter", "First", "Second", "Third", "Fourth"],
    SIDES.flatMap((side) =>
      ["xi", "beta"].map((name) => [
        side,
        name,
        ...components.map(({ law }, k) => beside(fixed(law[side]?.[name], 2), fixed(PUBLISHED[name][side][k], 2))),
      ]),
    ),
  );
  const cellOf = (portfolio, measure, confidence, level) => {
    const ours = Object.keys(AGGREGATES).map(
      (model) => figuresOf(result, { model, portfolio, confidence })[0][measure],
    );
    return beside(ours.map((value) => fixed(value, 2)).join(", "), fixed(PUBLISHED[measure][portfolio][level], 2));
  };
  printTable(
    "The first forecast of 2008 in percent, by `sum` and by `simulate`:",
    ["Tail", "Measure", ...CONFIDENCES],
    SIDES.flatMap((side) =>
      Object.entries({ var: "VaR", es: "ES" }).map(([measure, label]) => [
        side,
        label,
        ...CONFIDENCES.map((confidence, level) => cellOf(side, measure, confidence, level)),
      ]),
    ),
  );
  printRemarks(troublesOf(result));
}

/** His 1,239 forecasts are the number of weekdays from 2004 to the end of his sample. */
function printBacktest(bars, refitEvery) {
  const window = between(bars, "1999-01-04", "2003-12-31").length - 1;
  const result = replayWith(MODELS, { window, refitEvery }, bars);
  const days = bars.length - 1 - window;
  const rows = SIDES.flatMap((portfolio) =>
    Object.keys(MODELS).map((model) => [
      portfolio,
      `\`${model}\``,
      ...CONFIDENCES.map((confidence, level) =>
        beside(
          violationsIn(outcomesOf(result, { model, portfolio, confidence })),
          PUBLISHED.violations[model][portfolio][level],
        ),
      ),
    ]),
  );
  const expected = CONFIDENCES.map((confidence) => beside(...[days, 1239].map((n) => fixed(n * (1 - confidence), 1))));
  printTable(
    `Violations in ${days} days, with a window of ${window} and a refit every ${refitEvery}:`,
    ["Tail", "Model", ...CONFIDENCES],
    [["either", "expected", ...expected], ...rows],
  );
  printRemarks(troublesOf(result));
}

export async function run({ path, refitEvery = 20 }) {
  const perEuro = between(await readBars(path, ["CHF", "GBP", "JPY", "USD"]), "1999-01-04", "2008-09-30");
  const bars = repriced(perEuro, (prices) => bySymbol(CURRENCIES, (symbol) => (prices[symbol] ?? 1) / prices.USD));
  printForecast(between(bars, "1999-01-04", "2007-12-31"));
  printBacktest(bars, refitEvery);
}
