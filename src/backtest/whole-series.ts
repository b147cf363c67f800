import { DAY_MS } from "../market/time.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import type { Observation } from "./observation.js";
import { type BacktestReport, RunningBacktest } from "./running-backtest.js";
import { type BacktestSettings, DEFAULT_BACKTEST, rulesOf } from "./settings.js";

const YEAR_MS = 365.25 * DAY_MS;
const SIMULATION_EFFORT = 20_000_000;

/** Puts a finished series, in order of time, through the monitor's own backtest, and simulates the p-values. */
export function backtestSeries(
  outcomes: readonly Observation[],
  confidence: number,
  settings: Partial<BacktestSettings> = {},
): BacktestReport {
  const spanMs = outcomes.length > 1 ? outcomes[outcomes.length - 1].timeMs - outcomes[0].timeMs : 0;
  const spacingMs = spanMs > 0 ? spanMs / (outcomes.length - 1) : DAY_MS;
  const rules = rulesOf({ ...DEFAULT_BACKTEST, ...settings }, YEAR_MS / spacingMs, 1);
  const backtest = new RunningBacktest(tailProbabilityOf(confidence), rules);
  for (const outcome of outcomes) backtest.add(outcome);
  return backtest.report({ outcomes, effort: SIMULATION_EFFORT });
}
