import { Refusal } from "../../errors.js";
import { MAX_HELD_SYMBOLS } from "../../portfolio/contracts.js";
import { type Blotter, type Trade, tradedSymbols } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";

/** @throws Refusal if the trade does not fit the books. */
export function checkTrade({ books, contracts, blotter }: EngineParts, trade: Trade): void {
  const { name, composition } = books.named(trade.portfolio);
  if (composition.kind !== "units")
    throw new Refusal("invalid", `Portfolio ${name} follows a rule (${composition.kind}) and takes no trades`);
  if (contracts.size + tradedSymbols(trade).filter((symbol) => !contracts.has(symbol)).length > MAX_HELD_SYMBOLS) {
    throw new Refusal("invalid", `The books may hold at most ${MAX_HELD_SYMBOLS} symbols`);
  }
  if (blotter.isTooOld(trade))
    throw new Refusal("invalid", "The snapshot is older than the fills that are still known; send a fresh one");
  if (trade.kind === "snapshot") return;
  const { isExpired, expiryMs, ownPrice } = contracts.peek(trade.symbol);
  // A fill from before the expiry may come after it, and still has its profit up to the settlement.
  if (isExpired && (trade.timeMs ?? expiryMs) >= expiryMs) throw new Refusal("invalid", `${trade.symbol} has expired`);
  if (trade.price !== undefined && ownPrice && !ownPrice.moveKind.admits(trade.price)) {
    throw new Refusal("invalid", `The price of ${trade.symbol} must be above zero`);
  }
}

/**
 * Whether the trade is to be applied, or has been already.
 * @param alongside The trades that came with it and are not yet in the desk's blotter.
 */
export function admitTrade(parts: EngineParts, trade: Trade, alongside: Blotter): "new" | "repeat" {
  const earlier = parts.blotter.classify(trade);
  const seen = earlier === "new" ? alongside.classify(trade) : earlier;
  if (seen === "conflict")
    throw new Refusal("conflict", `The id ${trade.id} has already been used for a different trade`);
  if (seen === "repeat") return seen;
  checkTrade(parts, trade);
  const isTimedSnapshot = trade.kind === "snapshot" && trade.timeMs !== undefined;
  if (isTimedSnapshot && [parts.blotter, alongside].some((blotter) => blotter.awaitsUntimedSnapshot(trade.portfolio)))
    throw new Refusal(
      "conflict",
      "A snapshot without a time awaits the next bar, and which of the two is newer cannot be told; send this one after that bar",
    );
  return seen;
}
