import { type Assessment, assess } from "./assessment.js";
import { betOnCaution, emptyCaution } from "./caution.js";
import { NO_OUTCOMES } from "./finding.js";
import { History, type HistoryState } from "./history.js";
import type { Observation } from "./observation.js";
import { addToSums, emptySums, type SampleSums } from "./sample-sums.js";
import {
  bet,
  emptySequential,
  esEValue,
  isFiring,
  type SequentialReport,
  type SequentialState,
  sequentialReport,
  varEValue,
} from "./sequential.js";
import type { SeriesRules } from "./settings.js";
import type { LevelCount } from "./var/pearson.js";

export interface BacktestState {
  /** Forecasts whose horizon ended without a price, so that nothing can be said of them. */
  unscored: number;
  readonly sums: SampleSums;
  readonly history: HistoryState;
  readonly var: SequentialState;
  readonly es: SequentialState;
  /** These two are absent from what an earlier release stored. */
  readonly caution?: SequentialState;
  fromHistory?: number;
}

/** Its own tests and scores are since the start. */
export interface BacktestSummary extends Assessment {
  readonly unscored: number;
  /** How many of the observations are of the history, and so were never events. */
  readonly fromHistory: number;
  readonly sequential: {
    readonly threshold: number;
    /** These two bet that the figure is too low. */
    readonly var: SequentialReport;
    readonly es: SequentialReport;
    /** It bets that the VaR is far too high. */
    readonly caution: SequentialReport;
  };
}

export interface BacktestReport extends BacktestSummary {
  readonly rolling: Assessment;
}

export interface ReportOptions {
  /** The same forecasts at every confidence, for Pearson's test. */
  readonly levels?: readonly RunningBacktest[];
  /** The most violations to draw for each sample's simulated p-values. By default there are none. */
  readonly effort?: number;
  /** Every outcome since the start, from a caller that has them, for what the monitor gives of its window only. */
  readonly outcomes?: readonly Observation[];
}

/** The record of one series of forecasts, whose outcomes must not overlap. */
export class RunningBacktest {
  readonly state: Required<BacktestState>;
  readonly history: History;

  constructor(
    readonly tailProbability: number,
    readonly rules: SeriesRules,
    saved?: BacktestState,
  ) {
    this.history = new History(rules.window, saved?.history);
    this.state = {
      unscored: saved?.unscored ?? 0,
      sums: saved?.sums ?? emptySums(tailProbability),
      var: saved?.var ?? emptySequential(),
      es: saved?.es ?? emptySequential(),
      caution: saved?.caution ?? emptyCaution(),
      fromHistory: saved?.fromHistory ?? 0,
      history: this.history.state,
    };
  }

  get sinceStart(): LevelCount {
    const { observations, violations } = this.state.sums.long;
    return { tailProbability: this.tailProbability, observations, violations };
  }

  get inWindow(): LevelCount {
    const { length, state } = this.history;
    return { tailProbability: this.tailProbability, observations: length, violations: state.violations };
  }

  /** Whether an alarm stands that the figures are too low. */
  get isUnderstated(): boolean {
    return isFiring(this.state.var) || isFiring(this.state.es);
  }

  get isTooCautious(): boolean {
    return isFiring(this.state.caution);
  }

  add(observation: Observation): void {
    const { state, tailProbability: a } = this;
    const { threshold } = this.rules;
    addToSums(state.sums, observation, a);
    bet(state.var, varEValue(observation, a), a, threshold, observation.timeMs);
    const eValue = esEValue(observation, a);
    if (eValue !== undefined) bet(state.es, eValue, a, threshold, observation.timeMs);
    betOnCaution(state.caution, observation, a, threshold);
    this.history.add(observation, state.var.logWealth, state.es.bets > 0 ? state.es.logWealth : undefined);
  }

  /** An outcome of the history. No bet is made on it, so that it can neither raise an alarm nor bring one nearer. */
  addPast(observation: Observation): void {
    this.history.add(observation, 0, undefined);
  }

  /** The record since the start begins with those of the history's outcomes that the window holds. */
  endHistory(): void {
    const { state, history } = this;
    if (this.sinceStart.observations > 0) return;
    for (const observation of history.entries()) addToSums(state.sums, observation, this.tailProbability);
    state.fromHistory = history.length;
  }

  summary({ levels = [], effort = 0, outcomes }: ReportOptions = {}): BacktestSummary {
    const { state, tailProbability, rules } = this;
    const counts = levels.map(({ sinceStart }) => sinceStart);
    const awaitsLive =
      state.fromHistory > 0 && state.var.bets === 0 ? "it begins with the first live outcome" : undefined;
    return {
      ...assess(state.sums, { tailProbability, idleCost: rules.idleCost, effort, levels: counts }, outcomes),
      unscored: state.unscored,
      fromHistory: state.fromHistory,
      sequential: {
        threshold: rules.threshold,
        var: sequentialReport(state.var, "the VaR has been too low", awaitsLive ?? NO_OUTCOMES),
        es: sequentialReport(state.es, "the ES has been too low", awaitsLive ?? "no outcome had an ES above its VaR"),
        caution: sequentialReport(
          state.caution,
          "the VaR has been far too high",
          awaitsLive ?? "the book has not moved under a VaR",
        ),
      },
    };
  }

  /** It goes through the whole window, so it is not for every bar. */
  report(options: ReportOptions = {}): BacktestReport {
    const { tailProbability, rules } = this;
    const { levels = [], effort = 0 } = options;
    const recent = this.history.entries();
    const sums = emptySums(tailProbability);
    for (const observation of recent) addToSums(sums, observation, tailProbability);
    const counts = levels.map(({ inWindow }) => inWindow);
    const rolling = assess(sums, { tailProbability, idleCost: rules.idleCost, effort, levels: counts }, recent);
    return { ...this.summary(options), rolling };
  }
}
