// How each finding is put to the user.
import { formatSplit } from "../../../src/market/jumps.js";
import { DAY_MS, formatDate, formatTime } from "../../../src/market/time.js";
import { formatPrice, listed } from "../../../src/wording.js";
import { settleWith } from "../wording.js";
import type { PriceChange, Step, Suspect } from "./changes.js";
import { changesDate } from "./given-changes.js";
import { returnsAdvice } from "./returns.js";
import type { PriceMeaning } from "./study.js";

const MOST_SENTENCES = 10;

function whenOf(step: Step): string {
  const { from, to } = step;
  // A date alone must not take in the price before.
  return changesDate(step) && to.timeMs - from.timeMs >= DAY_MS / 6 ? formatDate(to.timeMs) : formatTime(to.timeMs);
}

const CHANGES: Readonly<Record<PriceChange["kind"], (change: PriceChange) => string>> = {
  split: ({ ratio }) => `a ${formatSplit(ratio)} split`,
  pastSplit: ({ ratio }) => `a ${formatSplit(ratio)} split`,
  unit: ({ ratio }) => `a change of unit by a factor of ${formatPrice(1 / ratio)}`,
  roll: ({ gap }) => `a roll with a gap of ${formatPrice(gap)}`,
  payout: ({ gap }) => `a payout of ${formatPrice(-gap)}`,
};

/** @param effect What the command does about it. */
export function describeChange(change: PriceChange, effect: string = "It counts as no return"): string {
  const { symbol, kind, source, ratio, gap } = change;
  if (ratio === 1 && gap === 0) return `The move of ${symbol} on ${whenOf(change)} counts as real, by ${source}.`;
  const what = `${symbol} has ${CHANGES[kind](change)} on ${whenOf(change)}`;
  if (kind === "pastSplit") return `${what}, by ${source}. Its prices are already adjusted for that.`;
  if (source !== undefined) return `${what}, by ${source}. ${effect}.`;
  return `${what}, to judge by a price that leaves its unit and comes back. ${effect}; to keep it, ${settleWith("adjust", "none")}.`;
}

export function describeSuspect(suspect: Suspect): string {
  const { symbol, from, to, resembles } = suspect;
  const [when, date] = [whenOf(suspect), formatDate(to.timeMs)];
  const move = `${symbol} goes from ${formatPrice(from.price)} to ${formatPrice(to.price)} on ${when}, which counts as a real move`;
  if (resembles.kind === "roll")
    return `${move}, though its contract changes. With the new contract's price less the old one's as GAP, ${settleWith("rolls", `${symbol}@${when}=GAP`)}.`;
  if (resembles.kind === "unit")
    return `${move}. If its unit changed, as between pence and pounds, ${settleWith("unitChanges", `${symbol}@${when}=${formatPrice(1 / resembles.ratio)}`)}.`;
  const terms = formatSplit(resembles.ratio);
  return `${move}. If it is a split, such as ${terms}, pass --splits ${symbol}@${when}=${terms} (in a config, splits: { "${date}": "${terms}" } under the instrument).`;
}

export function describeMidpoints(symbols: readonly string[]): string[] {
  if (symbols.length === 0) return [];
  return [
    `The prices of ${listed(symbols)} change their sign but not their size. If a minus marks a midpoint of bid and ask, as at CRSP, ${settleWith("negativePrices", "midpoints")}.`,
  ];
}

/** The latest, since those weigh most in a figure. */
export function describeLatest<T extends Step>(
  steps: readonly T[],
  describe: (step: T) => string,
  noun: string,
): string[] {
  const sorted = steps.toSorted((a, b) => a.to.timeMs - b.to.timeMs);
  const earlier = sorted.slice(0, -MOST_SENTENCES).map((step) => `${step.symbol} on ${whenOf(step)}`);
  const rest = earlier.length > 0 ? [`Earlier ${noun}: ${listed(earlier.reverse())}.`] : [];
  return [...rest, ...sorted.slice(-MOST_SENTENCES).map((step) => describe(step))];
}

/** For one file, with no config to say what its symbols are. */
export function describeMeaning({ changes, suspects, returnLike, midpointLike }: PriceMeaning): string[] {
  return [
    ...describeLatest(changes, describeChange, "adjustments"),
    ...describeLatest(suspects, describeSuspect, "moves that may be no returns"),
    ...describeMidpoints(midpointLike),
    ...(returnLike.size > 0 ? [`${returnsAdvice([...returnLike.keys()], Math.max(...returnLike.values()))}.`] : []),
  ];
}
