import { isViolation, type Observation } from "../../backtest/observation.js";
import { type BacktestState, RunningBacktest } from "../../backtest/running-backtest.js";
import type { SeriesRules } from "../../backtest/settings.js";
import { OPENING_BAR, slotOf } from "../../backtest/var/time-of-day.js";
import type { Horizon } from "../../definition/definition.js";
import type { Figure } from "../../figures/figure.js";
import { hoursOf, isOpen } from "../../figures/horizons.js";
import type { ModelRunner } from "../../figures/model-runner.js";
import type { Status } from "../../figures/status.js";
import { judge } from "../../figures/status.js";
import { idOf } from "../../limits/alert.js";
import type { BarGrid, Span } from "../../market/hours/bar-grid.js";
import type { Calendar } from "../../market/hours/calendar.js";
import type { BarAdvance } from "../../market/market.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Book } from "../../portfolio/book.js";
import { type Contracts, type SavedHoldings, savedHoldings } from "../../portfolio/contracts.js";
import { gainOf, type Holdings, hasMostlyMoved } from "../../portfolio/holdings.js";
import { tailProbabilityOf } from "../../risk/forecast.js";
import { cdfAt, type ProfitLaw } from "../../risk/losses/profit-law.js";
import type { OutcomeEvent, SeriesKey, Stamp } from "../events.js";

interface OpenForecast<Held> {
  readonly time: string;
  readonly holdings: Held;
  /** These three are by confidence. */
  readonly statuses: readonly Status[];
  readonly tails: readonly Tail[];
  readonly bands: Figure["bands"];
  readonly law: ProfitLaw | undefined;
  barsLeft: number;
  pnl: number;
  /** Whether any of its symbols has had a price since it was made. */
  isPriced?: boolean;
  /** Whether most of the book has moved on any bar since. */
  hasMoved?: boolean;
}

export interface SeriesState {
  readonly confidences: readonly number[];
  readonly open: OpenForecast<SavedHoldings> | undefined;
  readonly backtests: readonly BacktestState[];
}

/** The forecasts of one book, model and horizon. One is open at a time, so that outcomes never overlap. */
export class BacktestSeries {
  /** For each confidence. */
  readonly keys: readonly SeriesKey[];
  readonly backtests: readonly RunningBacktest[];
  readonly ids: readonly string[];
  /** What the latest bar brought, for each confidence. */
  scored: { readonly forecastTime: string; readonly observations: readonly Observation[] } | undefined;
  private open: OpenForecast<Holdings> | undefined;
  /** Those in which the open forecast counts its bars. Not saved, as they follow from its holdings and its time. */
  private hours: readonly Calendar[] | undefined;
  /** The scenarios of the last forecast, for the next to overwrite. */
  private spare: Float64Array | undefined;

  constructor(
    readonly book: Book,
    readonly runner: ModelRunner,
    readonly horizon: Horizon,
    private readonly confidences: readonly number[],
    rules: SeriesRules,
    contracts: Contracts,
    state?: SeriesState,
  ) {
    this.keys = confidences.map((confidence) => ({
      portfolio: book.name,
      model: runner.definition.name,
      confidence,
      horizon: horizon.label,
    }));
    this.ids = this.keys.map((key) => idOf(...Object.values(key)));
    this.backtests = confidences.map(
      (confidence) =>
        new RunningBacktest(
          tailProbabilityOf(confidence),
          rules,
          state?.backtests[state.confidences.indexOf(confidence)],
        ),
    );
    const open = `${state?.confidences}` === `${confidences}` ? state?.open : undefined;
    this.open = open && { ...open, holdings: contracts.restore(open.holdings) };
    if (state?.open && !open)
      for (const [level, backtest] of this.backtests.entries())
        if (state.confidences.includes(confidences[level])) backtest.state.unscored++;
  }

  get isOpen(): boolean {
    return this.open !== undefined;
  }

  eventId(type: string, { time }: Stamp, level: number): string {
    return `${type}|${time}|${this.ids[level]}`;
  }

  offer({ tails, bands, horizonRisk, evidence }: Figure, { time }: Stamp): void {
    const { holdings } = this.book;
    // A flat book cannot violate, and would only flatter its backtest.
    if (this.open || !tails || !horizonRisk || holdings.every(({ contract }) => contract.isExpired)) return;
    const law = horizonRisk.losses.law?.(holdings, this.spare);
    this.spare = law?.scenarios;
    this.hours = horizonRisk.hours;
    const statuses = this.confidences.map((confidence) => judge(evidence, confidence).status);
    this.open = { time, statuses, holdings, tails, bands, law, barsLeft: horizonRisk.bars, pnl: 0, isPriced: false };
  }

  /**
   * The outcomes that this bar brings. A loss over an outage was never forecast, and no price is no evidence of a small
   * loss, so both are counted but not scored.
   * @param isPast Whether the bar is of the history.
   */
  advance(grid: BarGrid, { span, spans }: BarAdvance, stamp: Stamp, isPast: boolean): OutcomeEvent[] {
    const { open } = this;
    this.scored = undefined;
    if (!open) return [];
    this.hours ??= hoursOf(open.holdings, grid, Date.parse(open.time));
    const { hours } = this;
    // A mark that cannot be right gives no profit to score.
    open.pnl += open.holdings.some(({ contract }) => contract.doubt !== undefined) ? Number.NaN : gainOf(open.holdings);
    open.isPriced ||= open.holdings.some(({ contract }) => contract.quotes.some(({ isPriced }) => isPriced));
    open.hasMoved ||= hasMostlyMoved(open.holdings);
    open.barsLeft -= spans ? spans.filter((passed) => isOpen(hours, passed)).length : Number.POSITIVE_INFINITY;
    if (open.barsLeft > 0) return [];
    this.open = undefined;
    if (open.barsLeft < 0 || !isOpen(hours, span) || !open.isPriced || !Number.isFinite(open.pnl)) {
      if (!isPast) for (const { state } of this.backtests) state.unscored++;
      return [];
    }
    const observations = observationsOf(open, span.endMs, grid.isDaily ? undefined : slotIn(hours, span));
    if (isPast) {
      for (const [level, observation] of observations.entries()) this.backtests[level].addPast(observation);
      return [];
    }
    this.scored = { forecastTime: open.time, observations };
    return observations.map((observation, level) => {
      this.backtests[level].add(observation);
      const { portfolio, model, confidence, horizon } = this.keys[level];
      return {
        type: "outcome",
        id: this.eventId("outcome", stamp, level),
        time: stamp.time,
        date: stamp.date,
        portfolio,
        model,
        confidence,
        horizon,
        forecastTime: open.time,
        status: open.statuses[level],
        pnl: open.pnl,
        var: observation.var,
        es: open.tails[level].mean,
        violation: isViolation(observation),
      };
    });
  }

  /** A forecast that is still open was never published, so it may not become an event. */
  endHistory(): void {
    this.open = undefined;
    for (const backtest of this.backtests) backtest.endHistory();
  }

  save(): SeriesState {
    const { open, confidences, backtests } = this;
    return {
      confidences,
      open: open && { ...open, holdings: savedHoldings(open.holdings) },
      backtests: backtests.map(({ state }) => state),
    };
  }
}

function observationsOf(
  { pnl, statuses, tails, bands, law, hasMoved }: OpenForecast<Holdings>,
  timeMs: number,
  slot: number | undefined,
): Observation[] {
  const pit = law && cdfAt(law, pnl);
  return tails.map(({ quantile, mean }, level) => ({
    timeMs,
    pnl,
    var: quantile,
    es: mean,
    varLow: bands?.[level]?.low,
    varHigh: bands?.[level]?.high,
    pit,
    volatility: law?.volatility,
    shortVar: law?.shortTails[level].quantile,
    shortEs: law?.shortTails[level].mean,
    slot,
    // A proxy is cautious on purpose, and the status already says so.
    isInconclusive: !hasMoved || statuses[level] === "incomplete",
  }));
}

/** Counted from the earliest open among the book's markets that trade in the bar, so that summer time moves nothing. */
function slotIn(hours: readonly Calendar[], { startMs }: Span): number {
  const dayOpenMs = Math.min(...hours.map((calendar) => calendar.periodFrom(startMs).dayOpenMs));
  return startMs === dayOpenMs ? OPENING_BAR : slotOf(startMs - dayOpenMs);
}
