// What a file's own columns make of one step. Where they leave the direction open, the prices decide.
import { splitTermsOf } from "../../../src/market/jumps.js";
import { DAY_MS } from "../../../src/market/time.js";
import type { Statement } from "../vendors/adjustments.js";
import { logMoveOf, type PriceChange, type Step } from "./changes.js";
import type { StatedColumns } from "./stated-columns.js";

/** A step with its lines. That of its start is absent if another file has it. */
export interface LinedStep extends Step {
  readonly fromLine?: number;
  readonly toLine: number;
  /** Whether the adjusted close has so far kept a fixed distance from the close, as a future's does. */
  readonly isAdditive?: boolean;
}

/** A column's value before the step and after it. NaN where there is none. */
type Values = (states: Statement) => readonly [before: number, after: number];
type Change = Pick<PriceChange, "kind" | "ratio" | "gap">;
type Rule = (step: LinedStep, values: Values) => Change | undefined;

/** A running adjustment that moves by less is an ordinary dividend's, which stays in the close. 11 for 10 is 0.095. */
const LEAST_LOG_ADJUSTMENT = 0.09;
/** From this size on, the prices show whether a split is in them, whatever the day's own move. */
const EVIDENT_LOG_RATIO = 0.3;
/** The rounding of prices, and of a dividend that goes ex with the split. */
const SPLIT_TOLERANCE = 0.004;
const MAX_OLD_SHARES = 5;

const split = (ratio: number): Change => ({ kind: "split", ratio, gap: 0 });
const roll = (gap: number): Change => ({ kind: "roll", ratio: 1, gap });
const isEvident = (ratio: number): boolean => Math.abs(Math.log(ratio)) >= EVIDENT_LOG_RATIO;
const isRatio = (ratio: number): boolean => ratio > 0 && ratio !== 1 && Number.isFinite(ratio);

/** Whether the move is smaller once the ratio is taken out of it. */
function shows(step: Step, ratio: number): boolean {
  return Math.abs(logMoveOf(step) + Math.log(ratio)) < Math.abs(logMoveOf(step));
}

/** The ratio by which the adjusted close moved apart from the close. */
function adjustedRatio({ from, to }: Step, values: Values): number {
  const [before, after] = values("adjustedClose");
  return after / before / (to.price / from.price);
}

/** @param isTraded Whether the close is as traded, where neither the prices nor an adjusted close tell. */
export function listedSplit(step: Step, ratio: number, isTraded: boolean, adjusted: number = Number.NaN): Change {
  if (isEvident(ratio)) {
    const shown = [ratio, 1 / ratio].find((candidate) => shows(step, candidate));
    return shown === undefined ? { ...split(ratio), kind: "pastSplit" } : split(shown);
  }
  const isInClose = adjusted > 0 ? Math.abs(Math.log(adjusted / ratio)) < Math.abs(Math.log(adjusted)) : isTraded;
  return { ...split(ratio), kind: isInClose ? "split" : "pastSplit" };
}

/** An adjustment that is in no split's terms, nor large enough to be one for certain, paid something out. */
function impliedChange(step: Step, ratio: number): Change | undefined {
  if (!isRatio(ratio) || Math.abs(Math.log(ratio)) < LEAST_LOG_ADJUSTMENT || !shows(step, ratio)) return undefined;
  const [after, before] = splitTermsOf(ratio, SPLIT_TOLERANCE) ?? [0, 0];
  const isUsual = Math.min(after, before) <= MAX_OLD_SHARES || before === 10;
  if (after > 0 && isUsual) return split(after / before);
  return ratio > 1 && ratio < 1.9 ? { kind: "payout", ratio: 1, gap: step.from.price * (1 / ratio - 1) } : split(ratio);
}

function listed(states: Statement, isTraded: boolean): Rule {
  return (step, values) => {
    const [before, ratio] = values(states);
    // Under the same heading, some vendors give a running factor.
    if (!isRatio(ratio) || ratio === before) return undefined;
    return isRatio(before) ? undefined : listedSplit(step, ratio, isTraded, adjustedRatio(step, values));
  };
}

function eitherWay(states: Statement): Rule {
  return (step, values) => {
    const [before, after] = values(states);
    return impliedChange(step, after / before) ?? impliedChange(step, before / after);
  };
}

/** The first that finds a change decides, so the exact statements come first. */
const RULES: readonly (readonly [Statement, Rule])[] = [
  ["rollGap", (_, values) => (values("rollGap")[1] ? roll(values("rollGap")[1]) : undefined)],
  ["split", listed("split", true)],
  ["pastSplit", listed("pastSplit", false)],
  [
    "divisor",
    (step, values) => {
      const [before, after] = values("divisor");
      const ratio = before / after;
      return isRatio(ratio) ? (impliedChange(step, ratio) ?? listedSplit(step, ratio, true)) : undefined;
    },
  ],
  ["factor", eitherWay("factor")],
  ["split", eitherWay("split")],
  [
    "adjustedClose",
    (step, values) => {
      if (!step.isAdditive) return impliedChange(step, adjustedRatio(step, values));
      const gap = offsetChange(step, values("adjustedClose"));
      const isSplit = isEvident(step.to.price / step.from.price);
      return isSplit ? impliedChange(step, adjustedRatio(step, values)) : gap ? roll(gap) : undefined;
    },
  ],
  [
    "priorClose",
    (step, values) => {
      const ratio = step.from.price / values("priorClose")[1];
      return ratio > 1 && isNextWeekday(step) ? impliedChange(step, ratio) : undefined;
    },
  ],
  [
    "return",
    // A row that was cut from the file leaves a move that the return lacks too, so only a plain split counts.
    (step, values) => {
      const change = impliedChange(step, (1 + values("return")[1]) / (step.to.price / step.from.price));
      return change?.kind === "split" && isEvident(change.ratio) ? change : undefined;
    },
  ],
];

const FRIDAY = 5;

/** Otherwise the day before may be one that the file lacks. */
function isNextWeekday({ from, to }: Step): boolean {
  return Math.round((to.timeMs - from.timeMs) / DAY_MS) === (new Date(from.timeMs).getUTCDay() === FRIDAY ? 3 : 1);
}

/** By how much the close moved apart from the adjusted close, and 0 for what is only rounding. */
function offsetChange({ from, to }: Step, [before, after]: readonly [number, number]): number {
  const change = to.price - from.price - (after - before);
  return Math.abs(change) < 1e-6 * Math.abs(to.price) ? 0 : change;
}

function valuesAt({ fromLine = -1, toLine }: LinedStep, columns: StatedColumns): Values {
  return (states) => [columns[states]?.values[fromLine] ?? Number.NaN, columns[states]?.values[toLine] ?? Number.NaN];
}

export function statedChange(step: LinedStep, columns: StatedColumns): PriceChange | undefined {
  const values = valuesAt(step, columns);
  for (const [states, rule] of RULES) {
    const source = columns[states]?.source;
    const change = source === undefined ? undefined : rule(step, values);
    if (change) return { symbol: step.symbol, from: step.from, to: step.to, ...change, source };
  }
  return undefined;
}

export function changesContract(step: LinedStep, columns: StatedColumns): boolean {
  const [before, after] = valuesAt(step, columns)("contract");
  return Math.abs(after - before) > 0;
}

/** Two cents, which rounding cannot hide. */
const VISIBLE_OFFSET = 0.02;

/** What the step shows of `isAdditive`: nothing, unless an adjustment by a factor would have moved the distance. */
export function showsAdditive(step: LinedStep, columns: StatedColumns): boolean | undefined {
  const adjusted = valuesAt(step, columns)("adjustedClose");
  const byFactor = Math.abs((step.to.price - step.from.price) * (1 - adjusted[0] / step.from.price));
  return byFactor > VISIBLE_OFFSET + 1e-5 * step.to.price ? offsetChange(step, adjusted) === 0 : undefined;
}
