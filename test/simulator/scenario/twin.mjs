import { boundsOf } from "../checks/bounds.mjs";
import { FAULTS } from "../faults/faults.mjs";

/** The scenario without its kills, if that must give the same events: no source loses anything, and nothing races. */
export function twinOf(scenario) {
  const { desk, features, faults } = scenario;
  const kills = faults.filter(({ kind }) => FAULTS[kind].isKill);
  // A reload takes effect at whichever bar the monitor has come to.
  const { recovery } = boundsOf(desk);
  const holdsUp = ({ kind, at: time }) =>
    kind === "reload" && faults.some(({ at, bars }) => at - 1 <= time && time <= at + bars + recovery);
  const isComparable =
    kills.length > 0 &&
    desk.sources.every(({ isLossy }) => !isLossy) &&
    faults.every(({ kind }) => FAULTS[kind].keepsEvents) &&
    !features.some(holdsUp);
  return isComparable ? { ...scenario, faults: faults.filter((fault) => !kills.includes(fault)) } : undefined;
}
