// The comparison in section 8.6.4 of "Risk Management and VaR", on four other indices and fewer years.
import { backtest } from "../../dist/src/index.js";
import { mean } from "../../dist/src/math/moments.js";
import { bySymbol, readBars } from "../study/data.mjs";
import { beside, fixed, percent, printRemarks, printTable } from "../study/output.mjs";
import { outcomesOf, replay, troublesOf } from "../study/replay.mjs";

export const FILE = "daily/eustockmarkets.csv";

const INDICES = ["CAC", "DAX", "FTSE", "SMI"];
const WINDOW = 500;
const GARCH = {
  "garch-evt": { method: "garch-evt", volatility: "garch" },
  "garch-t": { method: "vhs", mean: "ar1", volatility: "garch", distribution: "t" },
  "garch-skew-t": { method: "vhs", mean: "ar1", volatility: "garch", distribution: "skew-t" },
};
const MODELS = { historical: { method: "historical" }, riskmetrics: { method: "riskmetrics" }, ...GARCH };

const PUBLISHED_DAYS = 5936;
/** Mean VaR and ES, violations, and the p-values of unconditional coverage, independence and conditional coverage. */
const PUBLISHED_BACKTESTS = [
  [0.99, "historical", 2.093, 2.609, 83, 0.004, 0, 0],
  [0.99, "riskmetrics", 1.649, 1.952, 119, 0, 0, 0],
  [0.99, "garch-evt", 1.897, 2.557, 55, 0.565, 0.109, 0.234],
  [0.99, "garch-t", 1.768, 2.256, 71, 0.141, 0.012, 0.014],
  [0.99, "garch-skew-t", 1.866, 2.393, 59, 0.963, 0.003, 0.011],
  [0.95, "historical", 1.192, 1.689, 357, 0.001, 0, 0],
  [0.95, "riskmetrics", 1.157, 1.518, 381, 0, 0, 0],
  [0.95, "garch-evt", 1.156, 1.777, 340, 0.012, 0.005, 0.001],
  [0.95, "garch-t", 1.125, 1.59, 368, 0, 0, 0],
  [0.95, "garch-skew-t", 1.167, 1.667, 325, 0.098, 0.001, 0.001],
];
const PUBLISHED_PARAMETERS = {
  "garch-evt": { omega: 0.0122, alpha: 0.1159, beta: 0.8661, xi: 0.0504, psi: 0.5929 },
  "garch-t": { omega: 0.0084, alpha: 0.0917, beta: 0.8948, nu: 8.0622 },
  "garch-skew-t": { omega: 0.0085, alpha: 0.0904, beta: 0.896, nu: 8.1545, lambda: -0.0943 },
};

/** With a capital of 100, figures are in percent. */
function replayWith(models, schedule, bars) {
  const config = {
    confidence: [0.99, 0.95],
    models: Object.fromEntries(Object.entries(models).map(([name, model]) => [name, { ...model, ...schedule }])),
    portfolios: { book: { weights: bySymbol(INDICES, () => 0.25), capital: 100 } },
  };
  return replay(config, bars);
}

function printParameters(bars) {
  const { parts } = replayWith(GARCH, { window: bars.length - 1 }, bars);
  const names = ["omega", "alpha", "beta", "nu", "lambda", "xi", "psi"];
  const rows = Object.entries(PUBLISHED_PARAMETERS).map(([model, published]) => {
    const { parameters } = parts.models.named(model).forecaster.parameters.books.get("book");
    const { dynamics = parameters, tail } = parameters;
    const ours = { ...dynamics, omega: 100 ** 2 * dynamics.omega, xi: tail?.xi, psi: tail?.beta };
    const cellOf = (name) => (name in published ? beside(fixed(ours[name], 3), fixed(published[name], 3)) : "");
    return [model, ...names.map(cellOf)];
  });
  printTable("Parameters on the whole sample, for returns in percent:", ["Model", ...names], rows);
}

export async function run({ path, refitEvery = 5 }) {
  const bars = await readBars(path, INDICES);
  printParameters(bars);
  const result = replayWith(MODELS, { window: WINDOW, refitEvery }, bars);
  const rows = PUBLISHED_BACKTESTS.map(([confidence, model, meanVar, meanEs, count, ...pValues]) => {
    const outcomes = outcomesOf(result, { model, confidence });
    const { observations, violations, tests } = backtest(outcomes, confidence);
    return [
      confidence,
      model,
      beside(fixed(mean(outcomes.map((outcome) => outcome.var)), 2), fixed(meanVar, 2)),
      beside(fixed(mean(outcomes.map(({ es }) => es)), 2), fixed(meanEs, 2)),
      beside(percent(violations / observations, 2), percent(count / PUBLISHED_DAYS, 2)),
      ...[tests.kupiec, tests.independence, tests.conditionalCoverage].map(({ pValue }, i) =>
        beside(fixed(pValue, 3), fixed(pValues[i], 3)),
      ),
    ];
  });
  printTable(
    `Backtests of ${bars.length - 1 - WINDOW} days, with a refit every ${refitEvery}:`,
    ["Confidence", "Model", "Mean VaR", "Mean ES", "Violations", "Kupiec", "Independence", "Conditional coverage"],
    rows,
  );
  printRemarks(troublesOf(result));
}
