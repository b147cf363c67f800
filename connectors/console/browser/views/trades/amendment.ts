import type { TradeReport } from "../../../../../src/engine/queries/reports.js";
import { exact } from "../../format/amounts.js";

/** What a fill says, and a correction says anew. */
export interface Terms {
  readonly portfolio: string;
  readonly symbol: string;
  /** Negative for a sale. */
  readonly quantity: number;
  readonly price?: number;
}

export type LiveFill = TradeReport & Terms;

export interface Amendment {
  readonly kind: "cancel" | "correction";
  readonly fill: LiveFill;
}

export function hasTerms(trade: TradeReport): trade is TradeReport & Terms {
  return trade.kind !== "cancel" && trade.symbol !== undefined && trade.quantity !== undefined;
}

/** A correction stands in for its fill, even one that has not come, and can be amended in turn. */
export function isLiveFill(trade: TradeReport): trade is LiveFill {
  return hasTerms(trade) && ["pending", "booked", "unmatched"].includes(trade.state);
}

/** Without `terms`, a cancel. It has no time, so that a correction keeps that of the trade. */
export function amendmentMessage(id: string, fill: LiveFill, terms: Terms | undefined): object {
  return terms ? { id, corrects: fill.id, ...terms } : { id, portfolio: fill.portfolio, cancels: fill.id };
}

/** `randomUUID` is missing from a page that is served over plain HTTP to another machine. */
export function freshId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return `console-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export function sideOf({ quantity }: Terms): "Buy" | "Sell" {
  return quantity < 0 ? "Sell" : "Buy";
}

export function priceOf({ price }: Terms): string {
  return price === undefined ? "the close" : exact(price);
}

export function describe(terms: Terms): string {
  return `${sideOf(terms)} ${exact(Math.abs(terms.quantity))} ${terms.symbol} at ${priceOf(terms)}`;
}

/** The positions that move if `after`, or else nothing, takes the place of `before`. Each quantity is the change. */
export function positionChanges(before: Terms, after: Terms | undefined): Terms[] {
  if (after?.portfolio !== before.portfolio || after.symbol !== before.symbol)
    return [{ ...before, quantity: -before.quantity }, ...(after ? [after] : [])];
  return after.quantity === before.quantity ? [] : [{ ...after, quantity: after.quantity - before.quantity }];
}
