import { addDifference, dieboldMariano, emptyDifferences, type ScoreDifferences } from "../backtest/diebold-mariano.js";
import type { Finding } from "../backtest/finding.js";
import { fz0Of } from "../backtest/tail-sums.js";
import type { Stamp } from "./events.js";
import type { Figure } from "./models.js";
import type { Track } from "./track.js";

/** For each confidence, then each model. */
export type ContestState = readonly (readonly { fz0: number; readonly differences: ScoreDifferences }[])[];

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
export class Contest {
  readonly state: ContestState;

  constructor(
    readonly tracks: readonly Track[],
    readonly official: Track,
    state?: ContestState,
  ) {
    this.state = state ?? official.keys.map(() => tracks.map(() => ({ fz0: 0, differences: emptyDifferences() })));
  }

  /** A challenger waits for the official model's next forecast, or over several bars they might never cover the same. */
  offer(figureOf: (track: Track) => Figure, stamp: Stamp): void {
    if (this.official.isOpen) return;
    for (const track of this.tracks) track.offer(figureOf(track), stamp);
  }

  /** After every track has advanced. */
  score(): void {
    const { tracks, official } = this;
    const forecastTime = official.scored?.forecastTime;
    if (tracks.length < 2 || !forecastTime || tracks.some(({ scored }) => scored?.forecastTime !== forecastTime))
      return;
    for (const [level, entrants] of this.state.entries()) {
      const { tailProbability } = official.backtests[level];
      const scores = tracks.map(({ scored }) => scored && fz0Of(scored.observations[level], tailProbability));
      if (!scores.every((score) => score !== undefined)) continue;
      for (const [i, entrant] of entrants.entries()) {
        entrant.fz0 += scores[i];
        addDifference(entrant.differences, scores[i] - scores[tracks.indexOf(official)]);
      }
    }
  }

  /** Best first. */
  ranking(level: number): { observations: number; models: Placing[] } {
    const entrants = this.state[level];
    const observations = entrants[0].differences.count;
    const models = entrants.map(({ fz0, differences }, i): Placing => {
      const official = this.tracks[i] === this.official;
      return {
        model: this.tracks[i].runner.definition.name,
        official,
        rank: observations > 0 ? 1 + entrants.filter((other) => other.fz0 < fz0).length : undefined,
        fz0: observations > 0 ? fz0 / observations : undefined,
        dieboldMariano: official ? undefined : dieboldMariano(differences),
      };
    });
    return { observations, models: models.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0)) };
  }
}
