import type { RiskEvent, SeriesKey } from "../../src/engine/events.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { MetricRegistry } from "./registry.js";

export function labelsOf({
  portfolio,
  model,
  confidence,
  horizon,
}: SeriesKey): Record<keyof SeriesKey, string | number> {
  return { portfolio, model, confidence, horizon };
}

export function addRiskMetrics(registry: MetricRegistry, instance: Instance): void {
  const figures = (): RiskEvent[] => instance.engines.flatMap((engine) => engine.figures());
  const ofFigures = registry.table(figures, labelsOf);
  ofFigures("var", "Value at risk, as a loss in the books' currency. Absent while unknown.", (figure) => figure.var);
  ofFigures("var_low", "The lower end of VaR's estimation-risk band. Absent without one.", ({ varLow }) => varLow);
  ofFigures("var_high", "The upper end of VaR's estimation-risk band. Absent without one.", ({ varHigh }) => varHigh);
  ofFigures("es", "Expected shortfall, as a loss in the books' currency. Absent while unknown.", (figure) => figure.es);
  ofFigures(
    "diversification",
    "The VaR of a parent's parts taken one by one, less its own.",
    (figure) => figure.diversification,
  );
  ofFigures(
    "var_correction",
    "What VaR and ES have been multiplied by for a lasting bias in the book's outcomes.",
    (figure) => figure.correction,
  );

  const ofBooks = registry.table(
    () => figures().filter(({ portfolio }, i, all) => portfolio !== all[i - 1]?.portfolio),
    ({ portfolio }) => ({ portfolio }),
  );
  ofBooks("portfolio_value", "The market value of a book.", ({ value }) => value);
  ofBooks("portfolio_day_pnl", "A book's actual profit on the trading day.", ({ dayPnl }) => dayPnl);

  registry.series(
    "risk_status",
    "1 for the status of a book's figures: ok, warming, stale or incomplete.",
    ["portfolio", "model", "status"],
    (put) => {
      for (const engine of instance.engines) for (const labels of engine.statuses()) put({ ...labels }, 1);
    },
  );
}
