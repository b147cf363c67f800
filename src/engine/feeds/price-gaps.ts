import type { Contract } from "../../instruments/contract.js";
import type { Notice } from "../../limits/alert.js";
import type { Conditions } from "../../limits/conditions.js";
import { formatTime } from "../../market/time.js";
import { type Trade, tradedSymbols } from "../../portfolio/trades.js";
import { listed } from "../../wording.js";
import type { PriceGap } from "../inputs.js";
import type { EngineParts } from "../parts.js";
import type { StepOutput } from "../step-output.js";

const GROUP = "feed gap";

/** Tells the risk factors what they have missed, and raises an alert that lasts for the trading day. */
export function openPriceGap({ market }: EngineParts, conditions: Conditions, gap: PriceGap, output: StepOutput): void {
  const { source, since, untilMs } = gap;
  market.miss(since, untilMs);
  const fromMs = since.reduce((earliestMs, [, timeMs]) => Math.min(earliestMs, timeMs), untilMs);
  const message = `Source ${source} had a gap: the prices of ${listed(since.map(([symbol]) => symbol))} from ${formatTime(fromMs)} to ${formatTime(untilMs)} were missed, and no history filled them in`;
  const { day } = market.grid.spanFrom(untilMs);
  const notices = new Map<string, Notice>(conditions.holding(GROUP));
  notices.set(`${day} ${source}`, { kind: "data", severity: "warning", message });
  output.alerts(conditions.update(GROUP, notices, formatTime(untilMs), true));
}

export function closePriceGaps({ market }: EngineParts, conditions: Conditions, output: StepOutput): void {
  const open = conditions.holding(GROUP);
  const today = market.state.span?.day;
  if (open.size === 0 || today === undefined) return;
  const lasting = [...open].filter(([key]) => Number.parseInt(key, 10) >= today);
  output.alerts(conditions.update(GROUP, new Map(lasting), output.stamp.time));
}

/**
 * A price that follows a missed close brings the moves of earlier days with it, and nobody knows how much of it is today's.
 * To be called before the bar's trades are booked.
 */
export function forgetDayAfterMissedClose({ market, books, contracts }: EngineParts, trades: readonly Trade[]): void {
  if (!market.hasMissedClose) return;
  const isAffected = ({ quotes, isExpired, gain }: Contract): boolean =>
    (!isExpired || gain !== 0) && quotes.some(({ followsMissedClose }) => followsMissedClose);
  for (const book of books.all) if (book.own.some(({ contract }) => isAffected(contract))) book.forgetDay();
  for (const trade of trades)
    if (books.has(trade.portfolio) && tradedSymbols(trade).some((symbol) => isAffected(contracts.get(symbol))))
      books.named(trade.portfolio).forgetDay();
}
