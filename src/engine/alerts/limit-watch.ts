import { type LimitMeasures, type Measurement, topContributors } from "../../figures/limit-measures.js";
import { BEFORE_FIRST_BAR, type FigureStatus } from "../../figures/status.js";
import { type Alert, idOf, type Notice } from "../../limits/alert.js";
import { Episode, type EpisodeState, type Transition } from "../../limits/episode.js";
import { isWorse, type LimitDefinition, levelOf, type MeasureName, type Reading, unitOf } from "../../limits/limit.js";
import type { TemporaryLimits } from "../../limits/temporary-limits.js";
import type { Book } from "../../portfolio/book.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { formatAmount, formatPercent } from "../../wording.js";

export interface LatestReading extends FigureStatus {
  readonly value: number | undefined;
  readonly provisional: boolean;
}

export interface LimitWatchState {
  readonly episode: EpisodeState;
  readonly latest: LatestReading;
}

const NAMES: Readonly<Record<MeasureName, string>> = {
  var: "VaR",
  es: "ES",
  varHigh: "the upper bound of VaR",
  gross: "gross exposure",
  net: "net exposure",
  concentration: "concentration",
  dayLoss: "the loss on the day",
  stressLoss: "the stress loss",
  delta: "the size of delta",
  gamma: "the size of gamma",
  vega: "the size of vega",
  theta: "the size of theta",
  dv01: "the size of DV01",
  keyRateDv01: "the size of key-rate DV01",
  spreadDv01: "the size of spread DV01",
};

/** Watches one limit, and words its alerts. */
export class LimitWatch {
  readonly episode: Episode;
  /** With its own status alone. What is known of the feeds is added when it is served. */
  latest: LatestReading;

  constructor(
    readonly limit: LimitDefinition,
    readonly book: Book,
    private readonly measures: LimitMeasures,
    private readonly temporaries: TemporaryLimits,
    state?: LimitWatchState,
  ) {
    this.episode = new Episode(limit, state?.episode);
    this.latest = state?.latest ?? { ...BEFORE_FIRST_BAR, value: undefined, provisional: false };
  }

  /** The amount in force. */
  get max(): number {
    return this.temporaries.inForce(this.limit.id)?.max ?? this.limit.max;
  }

  measure(holdings: Holdings): Measurement {
    return this.measures.measure(this.limit, this.book, holdings);
  }

  /**
   * Judges the book as the closed bars left it.
   * @param moment The end of the bar after which an incident would have begun.
   * @param change What the book held before this bar's trades, or `limit` if it is the limit that has changed.
   * @param tradingGain What those trades added to the day's profit.
   */
  settle(moment: string, change: Holdings | "limit" | undefined, tradingGain: number = 0): Alert[] {
    const measurement = this.read(this.book.holdings, false, change === "limit");
    return this.episode
      .settle(readingOf(measurement), this.max, idOf("limit", this.limit.id, moment))
      .map((transition) =>
        this.alertOf(transition, measurement, () => {
          if (change === undefined || change === "limit") return change ?? "market";
          const { value, isReliable } = readingOf(this.measure(change));
          const undone = this.limit.measure === "dayLoss" && value !== undefined ? value + tradingGain : value;
          const withoutTrades = levelOf({ value: undone, isReliable }, this.limit, this.max, transition.from);
          return isWorse(transition.to, withoutTrades) ? "trade" : "market";
        }),
      );
  }

  /**
   * Judges the book with the fills that no bar has taken, if there are any.
   * @param hasChanged Those fills have, so the last reading may be of some that are gone.
   */
  revise(moment: string, holdings: Holdings | undefined, hasChanged: boolean): Alert[] {
    const { settled, announced } = this.episode.state;
    if (!holdings && !hasChanged && settled.level === announced.level) return [];
    const measurement = this.read(holdings ?? this.book.holdings, holdings !== undefined);
    // Only a figure that can be relied on withdraws what a fill announced.
    if (!holdings && measurement.status !== "ok" && isWorse(announced.level, settled.level)) return [];
    return this.episode
      .revise(holdings && readingOf(measurement), this.max, idOf("limit", this.limit.id, moment))
      .map((transition) => this.alertOf(transition, measurement, () => (holdings ? "trade" : "market")));
  }

  save(): LimitWatchState {
    return { episode: this.episode.state, latest: this.latest };
  }

  private read(holdings: Holdings, provisional: boolean, isBetweenBars: boolean = provisional): Measurement {
    const measurement = this.measure(holdings);
    this.latest = { status: measurement.status, reason: measurement.reason, value: measurement.value, provisional };
    return this.measures.asJudged(measurement, this.book, holdings, isBetweenBars);
  }

  private alertOf(
    { incident, from, to, provisional, isSuperseded }: Transition,
    measurement: Measurement,
    causeOf: () => Notice["cause"],
  ): Alert {
    const { id, portfolio, measure, underlying, curve, warnAt = 1 } = this.limit;
    const { value, status, place = underlying ?? curve } = measurement;
    const { max } = this;
    const format = measure === "concentration" ? formatPercent : formatAmount;
    const subject = place === undefined ? NAMES[measure] : `${NAMES[measure]} in ${place}`;
    const afterAmount = [unitOf(measure) ?? [], status === "ok" ? [] : `(${status})`].flat();
    const figure = value === undefined ? "unknown" : [format(value), ...afterAmount].join(" ");
    const relation = { critical: "in breach of", warning: `over ${formatPercent(warnAt)} of`, ok: "back within" }[to];
    const verdict = isSuperseded ? "and a new incident takes over" : `${relation} its limit of ${format(max)}`;
    return {
      kind: "limit",
      state: to === "ok" ? "resolved" : "firing",
      severity: (to === "ok" ? from : to) === "critical" ? "critical" : "warning",
      incident,
      portfolio,
      message: `${portfolio}: ${subject} is ${figure}, ${verdict}`,
      limit: id,
      value,
      threshold: max,
      ...(isWorse(to, from) && { cause: causeOf(), contributors: topContributors(measurement) }),
      ...(provisional && { provisional }),
    };
  }
}

function readingOf({ value, status }: Measurement): Reading {
  return { value, isReliable: status === "ok" };
}
