import type { Definition } from "../../definition/definition.js";
import { isRoundTheClock } from "../../definition/market-setup.js";
import type { PartsState } from "../parts.js";

/** The labels that one definition counts in trading days, and the other, stored by release 0.1.0, in 24 open hours. */
export function redefinedHorizons(from: Definition, to: Definition): string[] {
  if (from.barMs !== to.barMs || isRoundTheClock(from)) return [];
  return to.horizons
    .filter(({ label, days }) => from.horizons.some((old) => old.label === label && old.days !== days))
    .map(({ label }) => label);
}

/** Without the backtests and rankings at those horizons. The id of either has the label as its last part but one. */
export function withoutOutcomesAt(labels: readonly string[], state: PartsState): PartsState {
  const isKept = ([id]: readonly [string, unknown]): boolean => !labels.includes(id.split("|").at(-2) ?? "");
  return {
    ...state,
    series: new Map([...state.series].filter(isKept)),
    rankings: new Map([...state.rankings].filter(isKept)),
  };
}
