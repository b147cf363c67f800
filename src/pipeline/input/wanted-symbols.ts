import type { Queries } from "../../engine/queries/queries.js";
import { symbolFor } from "../../instruments/aliases.js";
import { type Trade, tradedSymbols } from "../../portfolio/trades.js";
import type { WaitingTrades } from "./waiting-trades.js";

/** Tells whether a symbol is held, or is in a trade that waits for the engine or for a bar. */
export function wantedSymbols(engine: Queries, waiting: WaitingTrades): (symbol: string) => boolean {
  // A crowded feed asks on every tick, so the trades are read again only when they have changed.
  let known: readonly unknown[] = [];
  let traded = new Set<string>();
  return (symbol) => {
    if (engine.follows(symbol)) return true;
    const { pending } = engine.unbookedTrades();
    const version = [engine.lastBar, pending.length, pending.at(-1), waiting.all, waiting.all.length];
    if (version.some((part, i) => part !== known[i])) {
      const trades: (Trade | string)[] = [...pending, ...waiting.all.map(({ trade }) => trade)];
      const names = trades.flatMap((trade) => (typeof trade === "string" ? [] : tradedSymbols(trade)));
      traded = new Set(names.map((name) => symbolFor(name, engine.definition.aliases)));
      known = version;
    }
    return traded.has(symbol);
  };
}
