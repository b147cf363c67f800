import type { Calendar } from "../market/hours/calendar.js";
import type { Market } from "../market/market.js";
import { ReturnWindow, type WindowState } from "../models/return-window.js";
import { noProgress, type RunState } from "./market-runner.js";

/**
 * What a market takes from the stored runs. It knows its own by the symbols, as a new holiday makes a new calendar.
 * Where a run also has symbols of other hours, the market takes its own bars out of it.
 */
export function carriedRun(
  runs: readonly RunState[],
  calendar: Calendar,
  market: Market,
  universe: readonly string[],
): RunState | undefined {
  if (runs.length <= 1 && market.grid.calendars.length === 1) return runs[0];
  const isOwn = (symbol: string): boolean => market.peek(symbol).calendar === calendar;
  const modelled = universe.filter(isOwn);
  const [run] = runs
    .filter(({ window }) => [...window.columns.keys()].some(isOwn))
    .sort((a, b) => returnsOf(modelled, b.window) - returnsOf(modelled, a.window));
  if (!run) {
    const inItsPlace = runs.at(market.grid.calendars.indexOf(calendar));
    return inItsPlace?.window.columns.size === 0 ? inItsPlace : undefined;
  }
  const window = { ...run.window, columns: new Map([...run.window.columns].filter(([symbol]) => isOwn(symbol))) };
  if (universe.every((symbol) => isOwn(symbol) || !run.window.columns.has(symbol))) {
    const isShared = modelled.length === 0 && window.columns.size < run.window.columns.size;
    if (!isShared) return { ...run, window };
  }
  return {
    window: withoutShutBars(window),
    // The old fit stands until the market's next bar.
    forecaster: modelled.length > 0 ? structuredClone(run.forecaster) : undefined,
    progress: { ...noProgress(), fittedMs: run.progress.fittedMs },
  };
}

export function withoutFit({ window, bookReturns }: RunState): RunState {
  return { window, bookReturns, forecaster: undefined, progress: noProgress() };
}

function returnsOf(symbols: readonly string[], { columns }: WindowState): number {
  return symbols.reduce((total, symbol) => total + (columns.get(symbol)?.observations ?? 0), 0);
}

function withoutShutBars(state: WindowState): WindowState {
  const window = new ReturnWindow(state.length);
  for (const returns of new ReturnWindow(state.length, state).bars()) if (returns.size > 0) window.push(returns);
  return window.state;
}
