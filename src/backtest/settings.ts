/** As the user gives them. */
export interface BacktestSettings {
  /** Outcomes in the rolling window. */
  readonly window: number;
  /** Over all series together, if every model is right. */
  readonly falseAlarmsPerYear: number;
  /** Of every detector, in place of `falseAlarmsPerYear`. */
  readonly threshold?: number;
  /** A rate a year, charged on unused VaR in the opportunity-cost score. */
  readonly costOfCapital: number;
}

export const DEFAULT_BACKTEST: BacktestSettings = { window: 250, falseAlarmsPerYear: 1, costOfCapital: 0.05 };

/** What the settings come to for one series. */
export interface SeriesRules {
  readonly window: number;
  readonly threshold: number;
  readonly idleCost: number;
}

/** One for the VaR and one for the ES. The detector of caution makes do with what those leave unused. */
const DETECTORS_PER_SERIES = 2;
/** A lower one would raise an alarm at nearly every violation. */
export const MIN_THRESHOLD = 100;

/** A detector raises a false alarm at most once in `threshold` outcomes, and each gets an equal share of the year's. */
export function rulesOf(settings: BacktestSettings, outcomesPerYear: number, seriesCount: number): SeriesRules {
  const { window, threshold, falseAlarmsPerYear, costOfCapital } = settings;
  const shared = Math.ceil((DETECTORS_PER_SERIES * seriesCount * outcomesPerYear) / falseAlarmsPerYear);
  return { window, threshold: threshold ?? Math.max(MIN_THRESHOLD, shared), idleCost: costOfCapital / outcomesPerYear };
}
