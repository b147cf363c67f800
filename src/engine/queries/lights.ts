import { detectorOf } from "../../backtest/sequential.js";
import type { LevelCount } from "../../backtest/var/pearson.js";
import { type TrafficLight, trafficLight } from "../../backtest/var/traffic-light.js";
import type { SeriesKey } from "../events.js";
import type { EngineParts } from "../parts.js";
import { type Choice, type Chosen, choose } from "./selection.js";

export interface BookLight extends Pick<TrafficLight, "zone"> {
  readonly portfolio: string;
  /** In the rolling window. */
  readonly observations: number;
  readonly violations: number;
  /** Whether a sequential alarm stands. */
  readonly firing: boolean;
  /** Whether the only one that does is for a VaR that is far too high. */
  readonly tooCautious: boolean;
}

export type BookLights = Chosen["key"] & { readonly lights: readonly BookLight[] };

/** What the running counts of one series give at once. */
export interface BacktestCounts {
  readonly key: SeriesKey;
  readonly sinceStart: LevelCount;
  readonly inWindow: LevelCount;
  readonly unscored: number;
  /** Of the bets against the VaR. These three are undefined before the first outcome. */
  readonly logWealth: number | undefined;
  /** The higher of the VaR and ES detectors over its threshold, and 1 for as long as an alarm stands. */
  readonly alarmRatio: number | undefined;
  /** The same of the detector of caution. */
  readonly cautionRatio: number | undefined;
}

export function backtestCounts({ allSeries }: EngineParts): BacktestCounts[] {
  return allSeries.flatMap(({ keys, backtests }) =>
    backtests.map(({ sinceStart, inWindow, state, rules, isUnderstated, isTooCautious }, level) => {
      const hasBets = state.var.bets > 0;
      const ratio = isUnderstated ? 1 : Math.max(detectorOf(state.var), detectorOf(state.es)) / rules.threshold;
      const cautionRatio = isTooCautious ? 1 : detectorOf(state.caution) / rules.threshold;
      return {
        key: keys[level],
        sinceStart,
        inWindow,
        unscored: state.unscored,
        logWealth: hasBets ? state.var.logWealth : undefined,
        alarmRatio: hasBets ? ratio : undefined,
        cautionRatio: hasBets ? cautionRatio : undefined,
      };
    }),
  );
}

/** Every book's traffic light, from running counts: it goes through no window. */
export function bookLights(parts: EngineParts, choice: Choice): BookLights {
  const { key, runner, horizon, level } = choose(parts, choice);
  const lights = parts.allSeries
    .filter((series) => series.runner === runner && series.horizon === horizon)
    .map(({ book, backtests }): BookLight => {
      const { inWindow, isUnderstated, isTooCautious } = backtests[level];
      const { observations, violations, tailProbability } = inWindow;
      const { zone } = trafficLight(observations, violations, tailProbability);
      const firing = isUnderstated || isTooCautious;
      return { portfolio: book.name, observations, violations, zone, firing, tooCautious: firing && !isUnderstated };
    });
  return { ...key, lights };
}
