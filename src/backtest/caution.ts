import type { Observation } from "./observation.js";
import { detectorOf, emptySequential, raiseAlarm, type SequentialState, stakeWealth } from "./sequential.js";

// Bets that the VaR is far too high. Violations are too rare for their absence to tell soon, so these bets watch the
// outcomes that reach a fraction of the VaR. A right VaR leaves those at least as common as under Cauchy's law, unless
// the tails are fatter still, and then there would be no ES.

/** There is a bet on each. The first sees a VaR that is twice too high; the last is the quickest on a far higher one. */
const FRACTIONS = [1 / 2, 1 / 4, 1 / 8];
/** Each bet is that such outcomes are a quarter as common as they must be. */
const STAKE = 0.75;
/** Nearer the centre, a drift or a skew would matter more than the tails. */
const MAX_CHANCE = 0.5;
/** Of one detector's false alarms. The VaR's and the ES's overshoot their threshold, and leave this much unused. */
const SHARE_OF_ALARMS = 0.25;
/** An alarm clears once the first bet has lost a thousandfold, which takes a right model five or six large outcomes. */
const RECOVERY_LOG_ODDS = Math.log(1000);

export function emptyCaution(): SequentialState {
  return emptySequential(FRACTIONS.length);
}

/** A loss over the VaR, or a gain over the short side's. Undefined where a small outcome would prove nothing. */
function sizeOf({ pnl, var: longVar, shortVar = longVar, isInconclusive }: Observation): number | undefined {
  if (isInconclusive || pnl === 0 || longVar <= 0) return undefined;
  return pnl < 0 ? -pnl / longVar : pnl / Math.max(0, shortVar);
}

/** P(|X| > fraction × VaR) for a Cauchy X, whose VaR is cot(πa). It is about 2a / fraction. */
function leastChance(fraction: number, a: number): number {
  return Math.min(MAX_CHANCE, (2 / Math.PI) * Math.atan(Math.tan(Math.PI * a) / fraction));
}

/** The e-value less 1. */
function gainOn(size: number, fraction: number, a: number): number {
  return size > fraction ? -1 : 1 / (1 - leastChance(fraction, a)) - 1;
}

/** While an alarm stands the detectors rest, so that a lasting fault is one alarm. */
export function betOnCaution(state: SequentialState, observation: Observation, a: number, threshold: number): void {
  const size = sizeOf(observation);
  if (size === undefined) return;
  const firstGain = gainOn(size, FRACTIONS[0], a);
  stakeWealth(state, firstGain);
  if (state.recovery !== undefined) {
    const recovery = Math.max(0, state.recovery - Math.log1p(STAKE * firstGain));
    state.recovery = recovery < RECOVERY_LOG_ODDS ? recovery : undefined;
    return;
  }
  const { detectors } = state;
  for (let k = 0; k < detectors.length; k++)
    detectors[k] = (detectors[k] + SHARE_OF_ALARMS) * (1 + STAKE * gainOn(size, FRACTIONS[k], a));
  if (detectorOf(state) >= threshold) raiseAlarm(state, observation.timeMs);
}
