import { type Finding, judge, notTestable } from "./finding.js";
import { isViolation, type TailOutcome } from "./observation.js";

// Bets against the model. Each outcome gives an e-value, whose mean is at most 1 if the forecast was right, and a
// stake b multiplies wealth by 1 − b + b·e. No stake gains on average, so these may be looked at on every bar.

/** The detector has a bet on the violation rate being each of these multiples of the promised one. */
const RATE_MULTIPLES = [1.5, 2, 3, 5];
const MAX_STAKE = 0.5;
/** A lower e-value is still one, and this keeps the sums finite. */
const MAX_E_VALUE = 1e12;
/** An alarm clears once a run of outcomes favours the promised rate over three times that rate by 20 to 1. */
const RECOVERY = { multiple: 3, logOdds: Math.log(20) };

export interface SequentialState {
  bets: number;
  /** The e-process, with Σ(e − 1) and Σ(e − 1)², which set its next stake. */
  logWealth: number;
  peakLogWealth: number;
  gains: number;
  squaredGains: number;
  /** The e-detector's statistic for each of its bets. */
  readonly detectors: number[];
  alarms: number;
  lastAlarmMs: number | undefined;
  /** The log odds of recovery since the last alarm. Undefined while no alarm stands. */
  recovery: number | undefined;
}

export interface SequentialReport {
  /** Its statistic is the log wealth, and its p-value holds however often it is looked at. */
  readonly evidence: Finding;
  /** It raises an alarm on reaching the threshold. */
  readonly detector: number;
  readonly alarms: number;
  readonly firing: boolean;
}

export function emptySequential(detectors: number = RATE_MULTIPLES.length): SequentialState {
  return {
    bets: 0,
    logWealth: 0,
    peakLogWealth: 0,
    gains: 0,
    squaredGains: 0,
    detectors: Array.from({ length: detectors }, () => 0),
    alarms: 0,
    lastAlarmMs: undefined,
    recovery: undefined,
  };
}

export function varEValue(outcome: TailOutcome, a: number): number {
  return isViolation(outcome) ? 1 / a : 0;
}

/** Undefined, and so no bet, unless the ES lies above the VaR. */
export function esEValue({ pnl, var: valueAtRisk, es }: TailOutcome, a: number): number | undefined {
  if (es === undefined || es <= valueAtRisk) return undefined;
  return Math.min(MAX_E_VALUE, Math.max(-pnl - valueAtRisk, 0) / (es - valueAtRisk) / a);
}

function stakeOn(multiple: number, a: number): number {
  return Math.min(MAX_STAKE, (a * (multiple - 1)) / (1 - a));
}

export function detectorOf({ detectors }: SequentialState): number {
  return detectors.reduce((sum, detector) => sum + detector, 0) / detectors.length;
}

/** One step of the e-process. The gain is the e-value less 1. */
export function stakeWealth(state: SequentialState, gain: number): void {
  const stake = state.gains > 0 ? Math.min(MAX_STAKE, state.gains / state.squaredGains) : 0;
  state.bets++;
  state.logWealth += Math.log1p(stake * gain);
  state.peakLogWealth = Math.max(state.peakLogWealth, state.logWealth);
  state.gains += gain;
  state.squaredGains += gain * gain;
}

export function raiseAlarm(state: SequentialState, timeMs: number): void {
  state.detectors.fill(0);
  state.alarms++;
  state.lastAlarmMs = timeMs;
  state.recovery = 0;
}

export function bet(state: SequentialState, eValue: number, a: number, threshold: number, timeMs: number): void {
  const gain = eValue - 1;
  stakeWealth(state, gain);
  const { detectors } = state;
  for (let k = 0; k < detectors.length; k++)
    detectors[k] = (detectors[k] + 1) * (1 + stakeOn(RATE_MULTIPLES[k], a) * gain);
  // Calm outcomes alone take a detector to about 1 / a, and must not set it off. Waiting only makes alarms rarer.
  if (gain > 0 && detectorOf(state) >= threshold) raiseAlarm(state, timeMs);
  else if (state.recovery !== undefined) {
    const recovery = Math.max(0, state.recovery - Math.log1p(stakeOn(RECOVERY.multiple, a) * gain));
    state.recovery = recovery < RECOVERY.logOdds ? recovery : undefined;
  }
}

export function isFiring({ recovery }: SequentialState): boolean {
  return recovery !== undefined;
}

/** @param fault What the bets are on, and `noBets` why there may be none, each as a clause. */
export function sequentialReport(state: SequentialState, fault: string, noBets: string): SequentialReport {
  const test = { statistic: state.logWealth, pValue: Math.exp(-state.peakLogWealth) };
  return {
    evidence: state.bets > 0 ? judge(test, fault) : notTestable(noBets),
    detector: detectorOf(state),
    alarms: state.alarms,
    firing: isFiring(state),
  };
}
