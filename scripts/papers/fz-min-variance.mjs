// Francq and Zakoïan's backtest of the minimum-variance portfolio of five currencies.
import { backtest } from "../../dist/src/index.js";
import { beside, fixed, printRemarks, printTable } from "../study/output.mjs";
import { NEVER, outcomesOf, replay, troublesOf } from "../study/replay.mjs";
import { CURRENCIES, readRates } from "./fz-rates.mjs";

export { FILE } from "./fz-rates.mjs";

/** Violations, and the p-values of unconditional coverage, independence and conditional coverage. */
const PUBLISHED = [
  ["spherical", 0.99, "2 0.065 0.906 0.182"],
  ["fhs", 0.99, "2 0.065 0.906 0.182"],
  ["spherical", 0.95, "20 0.067 0.232 0.092"],
  ["fhs", 0.95, "18 0.023 0.283 0.043"],
];

const dynamics = { volatility: "garch", window: 2000, refitEvery: NEVER, bands: false };
const CONFIG = {
  confidence: [0.99, 0.95],
  models: { spherical: { method: "spherical", ...dynamics }, fhs: { method: "fhs", ...dynamics } },
  portfolios: { book: { optimise: "min-variance", symbols: CURRENCIES, capital: 100 } },
};

export async function run({ path }) {
  const remarks = [];
  const rows = Object.entries(await readRates(path)).flatMap(([quoting, bars]) => {
    const result = replay(CONFIG, bars);
    remarks.push(...troublesOf(result).map((remark) => `${quoting}, ${remark}`));
    return PUBLISHED.map(([model, confidence, published]) => {
      const { observations, violations, tests } = backtest(outcomesOf(result, { model, confidence }), confidence);
      const pValues = [tests.kupiec, tests.independence, tests.conditionalCoverage].map(({ pValue }) =>
        fixed(pValue, 3),
      );
      const cells = [violations, ...pValues].map((ours, i) => beside(ours, published.split(" ")[i]));
      return [quoting, `\`${model}\``, confidence, observations, ...cells];
    });
  });
  printTable(
    "Violations and p-values:",
    ["Prices", "Method", "Confidence", "Days", "Violations", "Kupiec", "Independence", "Conditional coverage"],
    rows,
  );
  printRemarks(remarks);
}
