import { type TrafficLight, trafficLight } from "../../backtest/var/traffic-light.js";
import type { EngineParts } from "../parts.js";
import { type Choice, type Chosen, choose } from "./selection.js";

export interface BookLight extends Pick<TrafficLight, "zone"> {
  readonly portfolio: string;
  /** In the rolling window. */
  readonly observations: number;
  readonly violations: number;
  /** Whether a sequential alarm stands. */
  readonly firing: boolean;
}

/** Every book's traffic light, from running counts: it goes through no window. */
export function bookLights(parts: EngineParts, choice: Choice): Chosen["key"] & { lights: BookLight[] } {
  const { key, runner, horizon, level } = choose(parts, choice);
  const lights = parts.allSeries
    .filter((series) => series.runner === runner && series.horizon === horizon)
    .map(({ book, backtests }): BookLight => {
      const { inWindow, isAlarmed } = backtests[level];
      const { observations, violations, tailProbability } = inWindow;
      const { zone } = trafficLight(observations, violations, tailProbability);
      return { portfolio: book.name, observations, violations, zone, firing: isAlarmed };
    });
  return { ...key, lights };
}
