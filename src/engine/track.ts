import { type BacktestState, isViolation, RunningBacktest } from "../backtest/running-backtest.js";
import { idOf } from "../limits/alert.js";
import type { BarGrid } from "../market/hours/bar-grid.js";
import type { Passage } from "../market/market.js";
import type { Tail } from "../math/empirical-tail.js";
import type { Book } from "../portfolio/book.js";
import { type Contracts, type Positions, savedHoldings } from "../portfolio/contracts.js";
import { gainOf, type Holdings } from "../portfolio/holdings.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import type { Horizon } from "./definition.js";
import type { OutcomeEvent, SeriesKey, Stamp, Status } from "./events.js";
import { hoursOf, isOpen } from "./horizons.js";
import type { ModelRunner } from "./model-runner.js";
import type { Figure } from "./models.js";

interface OpenForecast<Held> {
  readonly time: string;
  readonly status: Status;
  readonly holdings: Held;
  readonly tails: readonly Tail[];
  barsLeft: number;
  pnl: number;
}

export interface TrackState {
  readonly confidences: readonly number[];
  readonly open: OpenForecast<Positions> | undefined;
  readonly backtests: readonly BacktestState[];
}

/** The forecasts of one book, model and horizon. One is open at a time, so that outcomes never overlap. */
export class Track {
  /** For each confidence. */
  readonly keys: readonly SeriesKey[];
  readonly backtests: readonly RunningBacktest[];
  private readonly ids: readonly string[];
  private open: OpenForecast<Holdings> | undefined;

  constructor(
    readonly book: Book,
    readonly runner: ModelRunner,
    readonly horizon: Horizon,
    private readonly confidences: readonly number[],
    contracts: Contracts,
    state?: TrackState,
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
        new RunningBacktest(tailProbabilityOf(confidence), state?.backtests[state.confidences.indexOf(confidence)]),
    );
    const open = `${state?.confidences}` === `${confidences}` ? state?.open : undefined;
    this.open = open && { ...open, holdings: contracts.restore(open.holdings) };
  }

  eventId(type: string, { time }: Stamp, level: number): string {
    return `${type}|${time}|${this.ids[level]}`;
  }

  offer({ tails, prospect, status }: Figure, { time }: Stamp): void {
    const { holdings } = this.book;
    // A flat book cannot violate, and would only flatter its backtest.
    if (this.open || !tails || !prospect || holdings.every(({ contract }) => contract.isExpired)) return;
    this.open = { time, status, holdings, tails, barsLeft: prospect.bars, pnl: 0 };
  }

  /** The outcomes that this bar brings. A loss over an outage was never forecast, so it is counted but not scored. */
  advance(grid: BarGrid, { span, spans }: Passage, stamp: Stamp): OutcomeEvent[] {
    const { open } = this;
    if (!open) return [];
    const hours = hoursOf(open.holdings, grid);
    open.pnl += gainOf(open.holdings);
    open.barsLeft -= spans ? spans.filter((passed) => isOpen(hours, passed)).length : Number.POSITIVE_INFINITY;
    if (open.barsLeft > 0) return [];
    this.open = undefined;
    if (open.barsLeft < 0 || !isOpen(hours, span) || !Number.isFinite(open.pnl)) {
      for (const { state } of this.backtests) state.unscored++;
      return [];
    }
    return open.tails.map(({ quantile, mean }, level) => {
      const observation = { pnl: open.pnl, var: quantile, es: mean };
      this.backtests[level].add(observation);
      const id = this.eventId("outcome", stamp, level);
      return {
        type: "outcome",
        id,
        ...stamp,
        ...this.keys[level],
        forecastTime: open.time,
        status: open.status,
        ...observation,
        violation: isViolation(observation),
      };
    });
  }

  save(): TrackState {
    const { open, confidences, backtests } = this;
    return {
      confidences,
      open: open && { ...open, holdings: savedHoldings(open.holdings) },
      backtests: backtests.map(({ state }) => state),
    };
  }
}
