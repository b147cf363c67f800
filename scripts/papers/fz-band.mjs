// Francq and Zakoïan's band around the 1% VaR of five currencies, under a full BEKK.
import { mean } from "../../dist/src/math/moments.js";
import { bySymbol } from "../study/data.mjs";
import { percent, printRemarks, printTable } from "../study/output.mjs";
import { figuresOf, NEVER, outcomesOf, replay, troublesOf, violationsIn } from "../study/replay.mjs";
import { CURRENCIES, readRates } from "./fz-rates.mjs";

export { FILE } from "./fz-rates.mjs";

const FORECASTS = 100;

export async function run({ path }) {
  const remarks = [];
  const rows = Object.entries(await readRates(path)).map(([quoting, bars]) => {
    const bekk = { method: "spherical", correlation: "bekk", window: bars.length - 1 - FORECASTS, refitEvery: NEVER };
    const result = replay(
      { models: { bekk }, portfolios: { book: { positions: bySymbol(CURRENCIES, () => 1) } } },
      bars,
    );
    remarks.push(...[...result.fits[0].notes, ...troublesOf(result)].map((remark) => `${quoting}, ${remark}`));
    const outcomes = outcomesOf(result, { model: "bekk" });
    const figures = figuresOf(result, { model: "bekk" }).slice(0, FORECASTS);
    const spread = (values, digits) =>
      `${percent(mean(values), digits)}, from ${percent(Math.min(...values), digits)} to ${percent(Math.max(...values), digits)}`;
    const beyond = (edge) => outcomes.filter(({ pnl }, k) => -pnl > figures[k][edge]).length;
    return [
      quoting,
      spread(
        figures.map((figure) => figure.var / figure.value),
        2,
      ),
      spread(
        figures.map((figure) => (figure.varHigh - figure.varLow) / figure.var),
        0,
      ),
      beyond("varLow"),
      violationsIn(outcomes),
      beyond("varHigh"),
    ];
  });
  printTable(
    `One unit of each currency over the last ${FORECASTS} days:`,
    ["Prices", "VaR over value", "Width of the 95% band over VaR", "Losses beyond its low end", "VaR", "Its high end"],
    rows,
  );
  printRemarks(remarks);
}
