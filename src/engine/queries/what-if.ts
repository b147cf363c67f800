import type { Measurement } from "../../figures/limit-measures.js";
import type { FigureStatus } from "../../figures/status.js";
import { judge, shownLevel } from "../../figures/status.js";
import type { Level, MeasureName } from "../../limits/limit.js";
import { levelOf, unitOf } from "../../limits/limit.js";
import { goldenSection } from "../../math/optimise/golden-section.js";
import type { Book } from "../../portfolio/book.js";
import { type Holdings, valuationOf } from "../../portfolio/holdings.js";
import type { Fill } from "../../portfolio/trades.js";
import type { LimitWatch } from "../alerts/limit-watch.js";
import type { SeriesKey } from "../events.js";
import type { EngineParts } from "../parts.js";
import { checkTrade } from "../trading/trade-checks.js";
import { unbookedGains } from "../trading/unbooked-gains.js";
import { type Choice, choose } from "./selection.js";
import type { ServedStatus } from "./served-status.js";

export type ProposedTrade = Pick<Fill, "portfolio" | "symbol" | "quantity" | "price">;

interface Risk extends FigureStatus {
  readonly value?: number;
  readonly var?: number;
  readonly es?: number;
  readonly notes?: readonly string[];
}

interface LimitEffect extends FigureStatus {
  readonly id: string;
  readonly portfolio: string;
  readonly measure: MeasureName;
  readonly unit?: string;
  readonly max: number;
  readonly before?: number;
  readonly after?: number;
  /** What would be left of the limit; negative in a breach. */
  readonly headroom?: number;
  readonly level: Level | "unknown";
}

export interface WhatIfReport extends Omit<SeriesKey, "portfolio"> {
  /** The books traded in, and each one above them. */
  readonly portfolios: readonly { readonly portfolio: string; readonly before: Risk; readonly after: Risk }[];
  readonly limits: readonly LimitEffect[];
  /** Whether every one of those limits would be known to hold. */
  readonly fits: boolean;
  /** The largest multiple of the trades that breaches no limit. Absent if none is known to fit, or if no limit binds. */
  readonly largest?: { readonly scale: number; readonly trades: readonly ProposedTrade[]; readonly boundBy: string };
  readonly unbounded: boolean;
  /** Present where a book above those that may be shown has limits. Not even a yes or no rests on them. */
  readonly unchecked?: string;
}

const UNCHECKED = "The limits above this token's books were not checked, and the trades may breach them";

/** @throws Refusal if a trade could not be booked. Changes no state. */
export function whatIf(
  parts: EngineParts,
  proposed: readonly ProposedTrade[],
  choice: Choice,
  served: ServedStatus,
  among?: ReadonlySet<string>,
): WhatIfReport {
  const { books, blotter, models } = parts;
  const { key, runner, level, horizon } = choose(parts, choice);
  const times = (scale: number): ProposedTrade[] =>
    proposed.map((trade) => ({ ...trade, quantity: trade.quantity * scale }));
  const fillsAt = (scale: number): Fill[] =>
    times(scale).map((trade) => ({ kind: "fill", id: "", timeMs: undefined, ...trade }));
  for (const fill of fillsAt(1)) checkTrade(parts, fill);
  const holdingsAt = (scale: number): ((book: Book) => Holdings) => {
    const held = books.preview([...blotter.state.pending, ...fillsAt(scale)]);
    return (book) => held.get(book) ?? book.holdings;
  };
  const measureAt = (scale: number): ((watch: LimitWatch) => Measurement) => {
    const holdingsOf = holdingsAt(scale);
    const gainOf = unbookedGains(parts, fillsAt(scale));
    return (watch) => {
      const measurement = watch.measure(holdingsOf(watch.book));
      if (watch.limit.measure !== "dayLoss" || measurement.value === undefined) return measurement;
      return { ...measurement, value: measurement.value - gainOf(watch.book) };
    };
  };
  const measureAfter = measureAt(1);
  const [before, after] = [holdingsAt(0), holdingsAt(1)];
  const lineage = new Set(proposed.flatMap(({ portfolio }) => books.named(portfolio).lineage));
  const touched = [...lineage].filter(({ name }) => among?.has(name) ?? true);
  const watches = touched.flatMap((book) => parts.allLimits.filter((watch) => watch.book === book));

  const riskOf = (book: Book, holdings: Holdings): Risk => {
    const { evidence, tails } = models.figure(runner, holdings, horizon, book);
    return {
      ...served.of(judge(evidence, key.confidence), book, holdings),
      value: valuationOf(holdings)?.value,
      var: tails?.[level].quantile,
      es: tails?.[level].mean,
      notes: models.caveatsOf(holdings).notes,
    };
  };
  const limits = watches.map((watch): LimitEffect => {
    const { limit, max, book } = watch;
    const { status, reason, value } = served.of(measureAfter(watch), book, after(book));
    const reached = levelOf({ value, isReliable: true }, limit, max, "ok");
    const { id, portfolio, measure } = limit;
    const headroom = value === undefined ? undefined : max - value;
    return {
      id,
      portfolio,
      measure,
      unit: unitOf(measure),
      max,
      status,
      reason,
      before: watch.measure(before(book)).value,
      after: value,
      headroom,
      level: shownLevel(reached, { status }),
    };
  });
  const tightestAt = (scale: number): Tightest => tightest(watches, measureAt(scale));
  const canJudge = limits.every(({ status }) => status === "ok");
  const scale = canJudge ? largestScale((multiple) => tightestAt(multiple).utilization) : undefined;
  const isBounded = scale !== undefined && Number.isFinite(scale);
  return {
    ...key,
    portfolios: touched.map((book) => ({
      portfolio: book.name,
      before: riskOf(book, before(book)),
      after: riskOf(book, after(book)),
    })),
    limits,
    fits: canJudge && limits.every(({ headroom }) => headroom !== undefined && headroom >= 0),
    largest: isBounded ? { scale, trades: times(scale), boundBy: tightestAt(scale * (1 + 1e-5)).id } : undefined,
    unbounded: scale === Number.POSITIVE_INFINITY,
    ...(among &&
      parts.allLimits.some(({ book }) => lineage.has(book) && !among.has(book.name)) && { unchecked: UNCHECKED }),
  };
}

interface Tightest {
  readonly id: string;
  readonly utilization: number;
}

function tightest(watches: readonly LimitWatch[], measure: (watch: LimitWatch) => Measurement): Tightest {
  return watches
    .map((watch) => ({
      id: watch.limit.id,
      utilization: (measure(watch).value ?? Number.POSITIVE_INFINITY) / watch.max,
    }))
    .reduce((worst, other) => (other.utilization > worst.utilization ? other : worst), { id: "", utilization: 0 });
}

const DOUBLINGS = 30;
const REFINEMENTS = 30;

/**
 * Utilization is convex in the size of a trade, or nearly so, and the sizes that fit are then one range. It may not
 * start at zero: for a book in breach, only a hedge of about the right size fits.
 */
function largestScale(utilization: (scale: number) => number): number | undefined {
  let fitting = [1, 0].find((scale) => utilization(scale) <= 1) ?? leastUtilized(utilization);
  if (!(utilization(fitting) <= 1)) return undefined;
  let breaching = Math.max(1, 2 * fitting);
  for (let i = 0; utilization(breaching) <= 1; i++) {
    if (i === DOUBLINGS) return Number.POSITIVE_INFINITY;
    [fitting, breaching] = [breaching, 2 * breaching];
  }
  for (let i = 0; i < REFINEMENTS; i++) {
    const middle = (fitting + breaching) / 2;
    if (utilization(middle) <= 1) fitting = middle;
    else breaching = middle;
  }
  return fitting;
}

function leastUtilized(utilization: (scale: number) => number): number {
  let high = 2;
  for (let i = 0; i < DOUBLINGS && utilization(high) < utilization(high / 2); i++) high *= 2;
  return goldenSection(utilization, 0, high, high * 1e-5);
}
