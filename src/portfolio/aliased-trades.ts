import { type Aliases, symbolFor, underSymbols } from "../instruments/aliases.js";
import type { Trade } from "./trades.js";

/** The trade as a sender states it, with each alias replaced by its symbol. */
export function withoutAliases(trade: Trade, aliases: Aliases | undefined): Trade {
  if (aliases === undefined || trade.kind === "cancel") return trade;
  if (trade.kind === "fill") return { ...trade, symbol: symbolFor(trade.symbol, aliases) };
  const isAliased = trade.positions.some(([name]) => symbolFor(name, aliases) !== name);
  return isAliased ? { ...trade, positions: underSymbols(trade.positions, aliases) } : trade;
}
