import type { Alert } from "../../limits/alert.js";
import type { Books } from "../../portfolio/books.js";
import type { PendingTrade } from "../../portfolio/trades.js";

const MOST_NAMED = 20;

/** Names, in each alert that a trade caused, the latest of the trades in its book and those below. */
export function withCausingTrades(alerts: Alert[], books: Books, trades: readonly PendingTrade[]): Alert[] {
  return alerts.map((alert) => {
    if (alert.cause !== "trade") return alert;
    const isWithin = ({ portfolio }: PendingTrade): boolean =>
      books.has(portfolio) && books.named(portfolio).lineage.some(({ name }) => name === alert.portfolio);
    return { ...alert, trades: [...new Set(trades.filter(isWithin).map(({ id }) => id))].slice(-MOST_NAMED) };
  });
}
