// Which risk factors a contract is priced from today, and whose history its models use for each.

import type { Calendar } from "../market/hours/calendar.js";
import type { Market } from "../market/market.js";
import type { History } from "../market/quoting.js";
import type { RiskFactor } from "../market/risk-factor.js";
import type { Pricer } from "./pricer.js";

export interface Link {
  /** Its place among the product's factors. */
  readonly index: number;
  readonly quote: RiskFactor;
  /** The quote's simple move in a scenario is `beta` times this one's. */
  readonly history: RiskFactor;
  readonly beta: number;
  /** The history leaves out how the quote moves apart from it. */
  readonly isProxy: boolean;
  /** A fault in it is a fault in the figure. */
  readonly isEssential: boolean;
}

/** What linking needs to know of the monitor. */
export interface Surroundings {
  readonly riskFactorOf: Market["follow"];
  /** The monitor's own. */
  readonly calendar: Calendar;
  readonly staleAfterMs: number;
  /** Whether the official model has been fitted to its history. */
  isModelled(riskFactor: RiskFactor): boolean;
}

/** @param statedAtSplits The split factor of each quote when the terms were stated. */
export function linksOf(
  pricer: Pricer,
  quotes: readonly RiskFactor[],
  statedAtSplits: readonly number[],
  timeMs: number,
  around: Surroundings,
): Link[] {
  const hasBar = Number.isFinite(timeMs);
  const needs = hasBar
    ? pricer.needs?.(
        quotes.map((quote) => quote.freshness(around.staleAfterMs)),
        timeMs,
        quotes.map(({ spot = Number.NaN }, index) => spot / statedAtSplits[index]),
      )
    : undefined;
  const links: Link[] = [];
  for (const [index, quote] of quotes.entries()) {
    const need = needs?.[index] ?? "essential";
    if (need === "none") continue;
    const { symbol, beta, isProxy } = bestHistory(quote, hasBar ? quote.historiesAt(timeMs) : undefined, around);
    const history = symbol === quote.symbol ? quote : around.riskFactorOf(symbol);
    links.push({ index, quote, history, beta, isProxy, isEssential: need === "essential" });
  }
  return links;
}

export function areSameLinks(first: readonly Link[], second: readonly Link[]): boolean {
  const keys = ["index", "history", "isProxy", "isEssential"] as const;
  return first.length === second.length && first.every((link, i) => keys.every((key) => link[key] === second[i][key]));
}

/** The first that is modelled, or else the first of all. */
function bestHistory(quote: RiskFactor, histories: readonly History[] | undefined, around: Surroundings): History {
  if (!histories) return { symbol: quote.symbol, beta: 1, isProxy: false };
  return histories.find(({ symbol }) => around.isModelled(around.riskFactorOf(symbol))) ?? histories[0];
}
