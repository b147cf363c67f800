import type { ModelDefinition } from "../definition/definition.js";
import { same } from "../definition/same.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { BarAdvance, Market } from "../market/market.js";
import { ReturnScaler, type ScalerState } from "../market/return-scaler.js";
import type { BookWeights } from "./book-weights.js";
import { carriedRun, withoutFit } from "./carried-runs.js";
import { type FitProgress, MarketRunner, type RunState } from "./market-runner.js";

/** The run of the monitor's own hours, and those of the others. Release 0.1.0 kept one run over all hours. */
export interface RunnerState extends RunState {
  readonly definition: ModelDefinition;
  readonly scaler: ScalerState;
  readonly otherMarkets?: readonly RunState[];
}

/** One configured model. It runs apart in each market, so that no method ever sees a market that is shut. */
export class ModelRunner {
  readonly scaler: ReturnScaler;
  /** In the order of the grid's calendars. */
  readonly markets: readonly MarketRunner[];
  private pooled: ReadonlySet<string> = new Set();

  /**
   * Returns outlast a change of method, and a fit outlasts a change of schedule.
   * @param held The risk factors that the books need, sorted.
   */
  constructor(
    readonly definition: ModelDefinition,
    private readonly market: Market,
    staleAfterMs: number,
    held: readonly string[],
    state?: RunnerState,
  ) {
    const { method, methodSettings, window, seasonality, universe = held } = definition;
    const returns = state?.definition.seasonality === seasonality ? state : undefined;
    const before = returns?.definition;
    const keepsFit = same([before?.method, before?.methodSettings, before?.window], [method, methodSettings, window]);
    const runs = (returns ? runsOf(returns) : []).map((run) => (keepsFit ? run : withoutFit(run)));
    this.scaler = new ReturnScaler(market.grid, seasonality, staleAfterMs, returns?.scaler);
    this.markets = market.grid.calendars.map(
      (calendar) =>
        new MarketRunner(definition, calendar, market, this.scaler, carriedRun(runs, calendar, market, universe)),
    );
    this.follow(held);
  }

  /** That of the first market in which it has symbols, which in most monitors is the only one. */
  get main(): MarketRunner {
    return this.inUse[0];
  }

  /** Never empty. */
  get inUse(): readonly MarketRunner[] {
    const used = this.markets.filter(({ universe }) => universe.length > 0);
    return used.length > 0 ? used : this.markets.slice(0, 1);
  }

  /** Whether each book has parameters of its own. */
  get readsBooks(): boolean {
    return this.markets[0].books.areRead;
  }

  in(calendar: Calendar): MarketRunner {
    return this.markets[this.market.grid.calendars.indexOf(calendar)];
  }

  /** @param held The risk factors that the books need, sorted. */
  follow(held: readonly string[]): void {
    const { universe = held } = this.definition;
    this.pooled = new Set(universe);
    for (const run of this.markets)
      run.universe = universe.filter((symbol) => this.market.peek(symbol).calendar === run.calendar);
    if (this.inUse.length > 1 && this.markets.every(({ forecaster }) => !forecaster))
      for (const { progress } of this.inUse) progress.isFromStart = true;
  }

  /** Returns the runs whose market had a price. For the others, the bar has not happened. */
  advance(advance: BarAdvance, opening: BookWeights): MarketRunner[] {
    const riskFactors = [...this.market.riskFactors];
    const returns = this.scaler.advance(advance, riskFactors, this.pooled);
    this.scaler.allowForGaps(riskFactors, returns, ({ symbol, calendar }) => {
      const [{ values, observed }] = this.in(calendar).window.sample([symbol]);
      return [...values].filter((_, t) => observed[t]);
    });
    return [...returns].map(([calendar, own]) => {
      const run = this.in(calendar);
      run.advance(own, opening);
      return run;
    });
  }

  save(): RunnerState {
    const [own, ...others] = this.markets.map((run) => run.save());
    const otherMarkets = others.length > 0 ? others : undefined;
    return { definition: this.definition, scaler: this.scaler.state, ...own, otherMarkets };
  }
}

export function runsOf(state: RunnerState): RunState[] {
  return [state, ...(state.otherMarkets ?? [])];
}

/** How the last fits of several markets went, taken together. */
export function lastFitOf(runs: readonly MarketRunner[]): Pick<FitProgress, "fittedMs" | "notes" | "faults"> {
  const times = runs.flatMap(({ progress }) => progress.fittedMs ?? []);
  return {
    fittedMs: times.length > 0 ? Math.max(...times) : undefined,
    notes: runs.flatMap(({ progress }) => progress.notes),
    faults: runs.flatMap(({ progress }) => progress.faults),
  };
}
