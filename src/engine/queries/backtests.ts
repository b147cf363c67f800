import type { HistoryEntry } from "../../backtest/history.js";
import { isViolation } from "../../backtest/observation.js";
import type { BacktestReport, BacktestSummary, RunningBacktest } from "../../backtest/running-backtest.js";
import { formatTime } from "../../market/time.js";
import type { SeriesKey } from "../events.js";
import type { EngineParts } from "../parts.js";
import type { Placing } from "../scoring/model-ranking.js";
import { type Choice, choose, type Filter, matches } from "./selection.js";

export interface Ranking extends Omit<SeriesKey, "model"> {
  /** The outcomes that every model forecast. */
  readonly observations: number;
  readonly models: readonly Placing[];
}

export interface HistoryPoint {
  readonly time: string;
  readonly pnl: number;
  readonly var: number;
  readonly es?: number;
  readonly varLow?: number;
  readonly varHigh?: number;
  readonly violation: boolean;
  readonly logWealth: number;
  readonly esLogWealth?: number;
}

export type SeriesBacktest = SeriesKey & BacktestReport;

export interface LiveBacktests {
  readonly backtests: readonly (SeriesKey & BacktestSummary & Partial<BacktestReport>)[];
  readonly note?: string;
}

export interface SeriesHistory extends SeriesKey {
  readonly outcomes: readonly HistoryPoint[];
}

/** The violations drawn for all the simulated p-values of one request. */
const SIMULATION_EFFORT = 500_000;
const MAX_WINDOWED_OUTCOMES = 50_000;

interface Series {
  readonly key: SeriesKey;
  readonly backtest: RunningBacktest;
  readonly levels: readonly RunningBacktest[];
}

function seriesOf(parts: EngineParts, filter: Filter): Series[] {
  return parts.allSeries.flatMap(({ keys, backtests: levels }) =>
    keys.flatMap((key, level) => (matches(key, filter) ? [{ key, backtest: levels[level], levels }] : [])),
  );
}

export function backtestReports(parts: EngineParts, filter: Filter, simulate: boolean): SeriesBacktest[] {
  const chosen = seriesOf(parts, filter);
  const effort = simulate ? SIMULATION_EFFORT / chosen.length : 0;
  return chosen.map(({ key, backtest, levels }) => ({ ...key, ...backtest.report({ levels, effort }) }));
}

/** For a running monitor, whose bars wait meanwhile: a request for too many windows gets none, and is told so. */
export function liveBacktests(parts: EngineParts, filter: Filter, simulate: boolean): LiveBacktests {
  const chosen = seriesOf(parts, filter);
  if (chosen.length * parts.definition.backtest.window <= MAX_WINDOWED_OUTCOMES)
    return { backtests: backtestReports(parts, filter, simulate) };
  return {
    backtests: chosen.map(({ key, backtest, levels }) => ({ ...key, ...backtest.summary({ levels }) })),
    note: `The rolling windows of ${chosen.length} series would take too long and are left out: filter for fewer`,
  };
}

/** None without a challenger. A filter's model is ignored, since a ranking is of them all. */
export function rankings(parts: EngineParts, filter: Filter): Ranking[] {
  if (parts.definition.models.length < 2) return [];
  return parts.allRankings.flatMap((ranking) =>
    ranking.official.keys.flatMap(({ model, ...key }, level) =>
      matches({ model, ...key }, { ...filter, model }) ? [{ ...key, ...ranking.ranking(level) }] : [],
    ),
  );
}

/** The rolling window of one series, oldest first. */
export function historyOf(parts: EngineParts, portfolio: string, choice: Choice): SeriesHistory {
  const { key, runner, horizon, level } = choose(parts, choice);
  const ofBook = parts.seriesByBook.get(parts.books.named(portfolio)) ?? [];
  const outcomes = ofBook
    .filter((series) => series.runner === runner && series.horizon === horizon)
    .flatMap(({ backtests }) => backtests[level].history.entries())
    .map(historyPointOf);
  return { portfolio, ...key, outcomes };
}

export function historyPointOf(entry: HistoryEntry): HistoryPoint {
  const { timeMs, pnl, es, varLow, varHigh, logWealth, esLogWealth } = entry;
  const violation = isViolation(entry);
  return { time: formatTime(timeMs), pnl, var: entry.var, es, varLow, varHigh, violation, logWealth, esLogWealth };
}
