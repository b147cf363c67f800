// The one judge of status. Whatever shows a figure or a limit gathers evidence, and shows the answer given here.
import type { Level } from "../limits/limit.js";
import type { DoubtedJump } from "../market/doubted-jump.js";
import { DAY_MS, formatDate } from "../market/time.js";
import type { Peg } from "../risk/checks/pegs.js";
import { formatPercent, listed } from "../wording.js";

export const STATUSES = ["ok", "warming", "stale", "incomplete"] as const;
export type Status = (typeof STATUSES)[number];

export interface FigureStatus {
  readonly status: Status;
  /** Why it is not `ok`. */
  readonly reason?: string;
}

export interface PriceEvidence {
  /** The risk factors that have never had a price, those whose price is frozen, and those whose last is too old. */
  readonly unpriced: readonly string[];
  readonly stuck: readonly string[];
  readonly stale: readonly string[];
  /** For each holding whose mark cannot be right, why not. */
  readonly doubts?: readonly string[];
}

export interface ModelEvidence {
  readonly returnsMissing: number;
  readonly awaitsFirstFit: boolean;
  /** How many outcomes its quantile is read from. Infinite where a law gives the tail. */
  readonly scenarios: number;
}

/** What a figure rests on. */
export interface Evidence {
  readonly prices: PriceEvidence;
  /** Absent for a figure that needs no model, such as an exposure. */
  readonly model?: ModelEvidence;
  /** For each risk factor that the model does not cover, why not. */
  readonly uncovered?: readonly string[];
  /** For each risk factor that is modelled by another, which. */
  readonly proxied?: readonly string[];
  readonly isNotFinite?: boolean;
  /** What the figure leaves out, in the words of whatever worked it out. */
  readonly omission?: string;
  readonly peg?: Peg;
}

/** Gives its objection, if it has one. */
type Rule = (evidence: Evidence, confidence: number | undefined) => string | false | undefined;

/** The first rule that objects decides, and a figure is `ok` only if none does. */
const RULES: readonly (readonly [Exclude<Status, "ok">, Rule])[] = [
  // First, because a stuck price gives no returns, and so brings about the faults that follow.
  ["stale", ({ prices }) => prices.stuck.length > 0 && `the price of ${listed(prices.stuck)} is stuck`],
  ["warming", ({ model }) => model && model.returnsMissing > 0 && `needs ${model.returnsMissing} more returns`],
  ["warming", ({ model }) => model?.awaitsFirstFit && "awaits its first fit"],
  ["incomplete", ({ prices }) => prices.unpriced.length > 0 && `no price yet for ${listed(prices.unpriced)}`],
  ["incomplete", ({ prices: { doubts } }) => doubts && listed(doubts)],
  ["incomplete", ({ isNotFinite }) => isNotFinite && "the figure is not a finite number"],
  ["incomplete", ({ uncovered }) => uncovered && uncovered.length > 0 && listed(uncovered)],
  ["incomplete", ({ omission }) => omission],
  ["stale", ({ prices }) => prices.stale.length > 0 && `no recent price for ${listed(prices.stale)}`],
  // These come last because they seldom pass, and would hide the faults that do.
  ["incomplete", ({ proxied }) => proxied && proxied.length > 0 && listed(proxied)],
  ["incomplete", ({ peg }, confidence) => peg && confidence !== undefined && standsStill(peg, confidence)],
  ["incomplete", ({ model }, confidence) => model && confidence !== undefined && tooFewScenarios(model, confidence)],
];

const OK: FigureStatus = { status: "ok" };
/** Of a figure that has not yet been worked out. */
export const BEFORE_FIRST_BAR: FigureStatus = { status: "warming", reason: "no bar yet" };

/** @param confidence Of the VaR or ES. Without it, the answer is of all that the confidences have in common. */
export function judge(evidence: Evidence, confidence?: number): FigureStatus {
  // Indexed, as taking each rule apart would cost more than asking it.
  for (const rule of RULES) {
    const reason = rule[1](evidence, confidence);
    if (reason) return { status: rule[0], reason };
  }
  return OK;
}

/**
 * A figure as it may be shown now, which is never `ok` during an outage. This is apart from `judge` because an outage
 * depends on the wall clock, and a bar's own events must not.
 * @param outage Why the figures are older than they should be, if they are.
 */
export function withOutage<T extends FigureStatus>(figure: T, outage: string | undefined): T {
  return outage !== undefined && figure.status === "ok" ? { ...figure, status: "stale", reason: outage } : figure;
}

/**
 * A figure is never `ok` on positions that may be wrong. This is apart from `judge` because the models learn and are
 * backtested on whatever a book is thought to hold.
 * @param cause Why the book may have missed fills, if it may.
 */
export function withMissedFills<T extends FigureStatus>(figure: T, cause: string | undefined): T {
  if (cause === undefined || figure.status !== "ok") return figure;
  return { ...figure, status: "incomplete", reason: `the positions are unconfirmed ${cause}` };
}

/**
 * A figure is never `ok` on a move that may have been none. The move stays in it, so a real crash still breaches a
 * limit. This is apart from `judge` because the models learn and are backtested on every move that counts as real.
 */
export function withDoubtedJump<T extends FigureStatus>(figure: T, jump: DoubtedJump | undefined): T {
  if (jump === undefined || figure.status !== "ok") return figure;
  const { symbol, kind, stage, day } = jump;
  const date = formatDate(day * DAY_MS);
  const reason =
    stage === "declared"
      ? `the quantity of ${symbol} is unconfirmed since its split on ${date}`
      : `the move of ${symbol} on ${date} may be a ${kind === "split" ? "split" : "change of unit"}`;
  return { ...figure, status: "incomplete", reason };
}

/** A figure that is not `ok` can raise a limit's level, but cannot show that the limit holds. */
export function shownLevel(level: Level, { status }: FigureStatus): Level | "unknown" {
  return level === "ok" && status !== "ok" ? "unknown" : level;
}

function standsStill({ symbols, probability }: Peg, confidence: number): string | undefined {
  // 1 − 0.9 is a hair under 0.1.
  if (1 - confidence < probability - 1e-9) return undefined;
  return `VaR is next to nothing only because of too few moves in ${listed(symbols)}, as under a peg`;
}

function tooFewScenarios({ scenarios }: ModelEvidence, confidence: number): string | undefined {
  // 1 / (1 − 0.9) is a hair over 10.
  const needed = Math.ceil(1 / (1 - confidence) - 1e-6);
  if (scenarios >= needed) return undefined;
  return `${formatPercent(confidence)} needs ${needed} scenarios and has ${scenarios}, so the worst stands in`;
}
