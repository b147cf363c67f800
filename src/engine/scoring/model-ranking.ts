import {
  addDifference,
  dieboldMariano,
  emptyDifferences,
  type ScoreDifferences,
} from "../../backtest/diebold-mariano.js";
import type { Finding } from "../../backtest/finding.js";
import type { Observation } from "../../backtest/observation.js";
import { fz0Of } from "../../backtest/tail-sums.js";
import type { Figure } from "../../figures/figure.js";
import type { Stamp } from "../events.js";
import type { BacktestSeries } from "./backtest-series.js";

/** For each confidence, then each model. */
export type RankingState = readonly (readonly { fz0: number; readonly differences: ScoreDifferences }[])[];

export interface Placing {
  readonly model: string;
  readonly official: boolean;
  /** From 1, the best. Absent, as is the mean score, until there is an outcome that all models forecast. */
  readonly rank?: number;
  readonly fz0?: number;
  /** Against the official model. */
  readonly dieboldMariano?: Finding;
}

/** The models' forecasts of one book and horizon, scored on the outcomes that every one of them forecast. */
export class ModelRanking {
  readonly state: RankingState;

  constructor(
    readonly members: readonly BacktestSeries[],
    readonly official: BacktestSeries,
    state?: RankingState,
  ) {
    this.state = state ?? official.keys.map(() => members.map(() => ({ fz0: 0, differences: emptyDifferences() })));
  }

  /** A challenger waits for the official model's next forecast, or over several bars they might never cover the same. */
  offer(figureOf: (series: BacktestSeries) => Figure, stamp: Stamp): void {
    if (this.official.isOpen) return;
    for (const series of this.members) series.offer(figureOf(series), stamp);
  }

  /** After every series has advanced. */
  score(): void {
    const { members, official } = this;
    const forecastTime = official.scored?.forecastTime;
    if (members.length < 2 || !forecastTime || members.some(({ scored }) => scored?.forecastTime !== forecastTime))
      return;
    for (const level of this.state.keys())
      this.add(
        level,
        members.map(({ scored }) => scored?.observations[level]),
      );
  }

  /** Scores the outcomes that the history has left in every model's window. */
  endHistory(): void {
    if (this.members.length < 2) return;
    for (const [level, [{ differences }]] of this.state.entries()) {
      if (differences.count > 0) continue;
      const byTime = this.members.map(
        ({ backtests }) => new Map(backtests[level].history.entries().map((entry) => [entry.timeMs, entry])),
      );
      for (const timeMs of byTime[0].keys())
        this.add(
          level,
          byTime.map((outcomes) => outcomes.get(timeMs)),
        );
    }
  }

  /** Best first. */
  ranking(level: number): { observations: number; models: Placing[] } {
    const entrants = this.state[level];
    const observations = entrants[0].differences.count;
    const models = entrants.map(({ fz0, differences }, i): Placing => {
      const official = this.members[i] === this.official;
      return {
        model: this.members[i].runner.definition.name,
        official,
        rank: observations > 0 ? 1 + entrants.filter((other) => other.fz0 < fz0).length : undefined,
        fz0: observations > 0 ? fz0 / observations : undefined,
        dieboldMariano: official ? undefined : dieboldMariano(differences),
      };
    });
    return { observations, models: models.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0)) };
  }

  /** @param outcomes By model. */
  private add(level: number, outcomes: readonly (Observation | undefined)[]): void {
    const { members, official } = this;
    const scores = outcomes.map((outcome) => outcome && fz0Of(outcome, official.backtests[level].tailProbability));
    if (!scores.every((score) => score !== undefined)) return;
    for (const [i, entrant] of this.state[level].entries()) {
      entrant.fz0 += scores[i];
      addDifference(entrant.differences, scores[i] - scores[members.indexOf(official)]);
    }
  }
}
