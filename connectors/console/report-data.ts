import { alarmsIn } from "../../src/backtest/alarm-count.js";
import type { BacktestReport } from "../../src/backtest/running-backtest.js";
import type { SeriesKey } from "../../src/engine/events.js";
import type { HistoryPoint, Ranking } from "../../src/engine/queries/reports.js";
import { DAY_MS, MINUTE_MS } from "../../src/market/time.js";

/** How to show a time. */
export interface Clock {
  readonly timezone: string;
  readonly precision: "day" | "minute" | "second";
  /** A time is the end of its bar, so midnight belongs to the day before. */
  readonly marksEnd: boolean;
}

export interface ReportSeries {
  readonly key: SeriesKey;
  readonly backtest: BacktestReport;
  readonly outcomes: readonly HistoryPoint[];
  /** Each of `outcomes` is the worst of this many. */
  readonly stride: number;
  readonly worst: readonly HistoryPoint[];
}

export interface SummaryRow extends SeriesKey, Pick<BacktestReport, "observations" | "violations"> {
  readonly expectedViolations: number;
  readonly kupiec: BacktestReport["tests"]["kupiec"];
  /** Of the rolling window. */
  readonly trafficLight: BacktestReport["trafficLight"];
  readonly alarms: number;
}

/** All that the report's page is given. */
export interface ReportData {
  readonly subject: string;
  readonly clock: Clock;
  readonly summary: readonly SummaryRow[];
  readonly series: readonly ReportSeries[];
  readonly rankings: readonly Ranking[];
  readonly settings: readonly (readonly [name: string, value: string])[];
  readonly notes: readonly string[];
}

export function summaryRowOf(key: SeriesKey, backtest: BacktestReport): SummaryRow {
  const { portfolio, model, confidence, horizon } = key;
  const { observations, violations, expectedViolations, tests, rolling, sequential } = backtest;
  return {
    ...{ portfolio, model, confidence, horizon },
    ...{ observations, violations, expectedViolations },
    kupiec: tests.kupiec,
    trafficLight: rolling.trafficLight,
    alarms: alarmsIn(sequential),
  };
}

/** For the ends of a monitor's bars. */
export function barClock(timezone: string, barMs: number): Clock {
  return {
    timezone,
    precision: barMs >= DAY_MS ? "day" : barMs % MINUTE_MS === 0 ? "minute" : "second",
    marksEnd: true,
  };
}
