import type { BookSensitivities } from "../../src/engine/queries/reports.js";
import { SENSITIVITY_UNITS } from "../../src/instruments/sensitivities/names.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { MetricRegistry } from "./registry.js";

const TOTALS = [
  ["delta", "delta", "Delta"],
  ["gamma", "gamma", "Gamma"],
  ["vega", "vega", "Vega"],
  ["theta", "theta", "Theta"],
  ["dv01", "dv01", "DV01"],
  ["spreadDv01", "spread_dv01", "Spread DV01"],
] as const;

/** @param positions How many of each book's positions get a series of each sensitivity. */
export function addSensitivityMetrics(registry: MetricRegistry, instance: Instance, positions: number): void {
  const books = registry.oncePerScrape((): BookSensitivities[] =>
    instance.engines.flatMap((engine) => engine.sensitivities(positions)),
  );
  for (const [key, metric, title] of TOTALS) {
    const meaning = `${title}, in the books' currency ${SENSITIVITY_UNITS[key]}`;
    registry.series(`portfolio_${metric}`, `${meaning}. Absent while unknown.`, ["portfolio"], (put) => {
      for (const book of books()) put({ portfolio: book.portfolio }, book[key]);
    });
    registry.series(
      `position_${metric}`,
      `${meaning}, of a book's largest positions.`,
      ["portfolio", "symbol"],
      (put) => {
        for (const { portfolio, largest } of books())
          for (const one of largest) put({ portfolio, symbol: one.symbol }, one[key]);
      },
    );
  }
  registry.series(
    "portfolio_key_rate_dv01",
    `Key-rate DV01, in the books' currency ${SENSITIVITY_UNITS.keyRateDv01}.`,
    ["portfolio", "curve", "tenor"],
    (put) => {
      for (const { portfolio, keyRateDv01 = {} } of books())
        for (const [curve, tenors] of Object.entries(keyRateDv01))
          for (const [tenor, amount] of Object.entries(tenors)) put({ portfolio, curve, tenor }, amount);
    },
  );
  const ofStatuses = registry.table(books, ({ portfolio, status }) => ({ portfolio, status }));
  ofStatuses("sensitivity_status", "1 for the status of a book's sensitivities: ok, stale or incomplete.", () => 1);
}
