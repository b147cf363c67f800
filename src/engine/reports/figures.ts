import type { BacktestReport } from "../../backtest/running-backtest.js";
import type { Engine } from "../engine.js";
import type { RiskEvent, SeriesKey } from "../events.js";
import { matches } from "./selection.js";

/** The figures as last published. */
export function latestFigures({ publisher }: Engine, filter: Partial<SeriesKey> = {}): RiskEvent[] {
  return [...publisher.state.figures.values()].flat().filter((figure) => matches(figure, filter));
}

export function backtestReports({ desk }: Engine, filter: Partial<SeriesKey> = {}): (SeriesKey & BacktestReport)[] {
  return desk.allTracks.flatMap(({ keys, backtests }) =>
    keys.flatMap((key, level) => (matches(key, filter) ? [{ ...key, ...backtests[level].report() }] : [])),
  );
}
