import { basename } from "node:path";
import { Chronicle } from "../../connectors/console/chronicle.js";
import { type Clock, type ReportData, summaryRowOf } from "../../connectors/console/report-data.js";
import type { Observation } from "../../src/backtest/observation.js";
import type { BacktestReport } from "../../src/backtest/running-backtest.js";
import { DAY_MS, MINUTE_MS } from "../../src/market/time.js";
import { tailProbabilityOf } from "../../src/risk/forecast.js";
import { formatAmount, formatPercent } from "../../src/wording.js";

interface Scored {
  readonly file: string;
  readonly observations: readonly Observation[];
  readonly backtest: BacktestReport;
  readonly confidence: number;
  readonly window: number;
  readonly timezone: string | undefined;
  readonly notes: readonly string[];
}

/** The report on a file of forecasts, which names no model and no horizon. */
export function forecastsReport({
  file,
  observations,
  backtest,
  confidence,
  window,
  timezone,
  notes,
}: Scored): ReportData {
  const key = { portfolio: basename(file), model: "", confidence, horizon: "" };
  const clock = clockOf(observations, timezone);
  const chronicle = new Chronicle(tailProbabilityOf(confidence));
  for (const observation of observations) chronicle.add(observation);
  return {
    subject: key.portfolio,
    clock,
    summary: [summaryRowOf(key, backtest)],
    series: [{ key, backtest, ...chronicle.record }],
    rankings: [],
    settings: [
      ["Confidence", formatPercent(confidence)],
      ["Time zone", clock.timezone],
      ["Rolling window", `${formatAmount(window)} outcomes`],
    ],
    notes,
  };
}

/** Dates alone were read as midnights in UTC, whatever the zone. */
function clockOf(observations: readonly Observation[], timezone: string = "UTC"): Clock {
  const areWhole = (unitMs: number): boolean => observations.every(({ timeMs }) => timeMs % unitMs === 0);
  return areWhole(DAY_MS)
    ? { timezone: "UTC", precision: "day", marksEnd: false }
    : { timezone, precision: areWhole(MINUTE_MS) ? "minute" : "second", marksEnd: false };
}
