import { boundsOf } from "../checks/bounds.mjs";
import { FAULTS } from "../faults/faults.mjs";

/** A reload takes effect at whichever bar the monitor has come to, which a fault may change. A correction always does. */
export function racesWith(feature, faults, desk) {
  const { recovery } = boundsOf(desk);
  const isDuring = ({ at, bars }) => at - 1 <= feature.at && feature.at <= at + bars + recovery;
  const isCorrection = feature.kind === "amendment" && feature.share !== 0;
  return isCorrection || (feature.kind === "reload" && faults.some(isDuring));
}

/** The scenario without its kills, if that must give the same events: no source loses anything, and nothing races. */
export function twinOf(scenario) {
  const { desk, features, faults } = scenario;
  const kills = faults.filter(({ kind }) => FAULTS[kind].isKill);
  const isComparable =
    kills.length > 0 &&
    desk.sources.every(({ isLossy }) => !isLossy) &&
    faults.every(({ kind }) => FAULTS[kind].keepsEvents) &&
    !features.some((feature) => racesWith(feature, faults, desk));
  return isComparable ? { ...scenario, faults: faults.filter((fault) => !kills.includes(fault)) } : undefined;
}
