import { isOfFill, type TradeRecord } from "../../portfolio/trade-records.js";
import type { Fill, PendingFill, Trade } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";

/**
 * Brings the pending trades into line with a family that has a new member: takes back each version that is no longer the
 * true one, and enters the one that is. Returns the names of the books that this changes.
 */
export function settleFamily(parts: EngineParts, family: readonly TradeRecord[]): string[] {
  const { records } = parts;
  const wanted = records.trueVersionOf(family);
  const outdated = family.filter(isOfFill).filter((record) => record.isInForce && record !== wanted);
  // A snapshot without a time holds what arrived before it, and so the true version of that.
  const isBeforeSnapshot = outdated.map((record) => takeBack(parts, record)).includes(true);
  const changed = outdated.map(({ trade }) => trade.portfolio);
  for (const { trade } of family) if (waitingIn(parts, trade)?.delete(trade.id)) changed.push(trade.portfolio);
  if (!wanted || wanted.isInForce || wanted.isIgnored) return changed;
  const fills = family.filter(isOfFill);
  const earlier = fills.findLast(({ booking }) => booking);
  const { trade } = wanted;
  const timeMs =
    trade.timeMs ??
    earlier?.booking?.timeMs ??
    fills.findLast((other) => other.trade.timeMs !== undefined)?.trade.timeMs;
  // With neither its trade nor a time, nobody can tell whether a snapshot or the config already holds it.
  if (timeMs === undefined && !earlier && fills.every((other) => other.trade.corrects !== undefined)) {
    if (!wanted.isDismissed) waitingIn(parts, trade)?.add(trade.id);
    return changed;
  }
  const exit = earlier?.trade.portfolio === trade.portfolio ? earlier.booking?.exit : undefined;
  const entry: PendingFill = !earlier
    ? { ...trade, timeMs }
    : {
        ...trade,
        timeMs,
        replaces: earlier.trade.id,
        isCovered: exit !== undefined && (timeMs ?? 0) <= exit.timeMs,
        hasNoPast: !parts.contracts.has(trade.symbol),
      };
  wanted.isInForce = parts.blotter.enter(entry, isBeforeSnapshot);
  wanted.isIgnored = wanted.isInForce ? undefined : true;
  return [...changed, trade.portfolio];
}

export function waitingIn({ books }: EngineParts, { portfolio }: Trade): Set<string> | undefined {
  return books.has(portfolio) ? books.named(portfolio).waitingCorrections : undefined;
}

/** Returns whether the book held it before any pending snapshot without a time. */
function takeBack({ blotter }: EngineParts, record: TradeRecord & { readonly trade: Fill }): boolean {
  const { trade, booking } = record;
  record.isInForce = false;
  if (!booking) return blotter.withdraw(trade.id);
  // It has the time of the fill, so that it meets splits and snapshots just as that did.
  const { kind, id, portfolio, symbol, quantity } = trade;
  const reversal = { kind, id, portfolio, symbol, quantity: -quantity, price: undefined, timeMs: booking.timeMs };
  blotter.enter({ ...reversal, reverses: id, isCovered: booking.exit !== undefined }, true);
  return true;
}
