import { Refusal } from "../../errors.js";
import { MAX_HELD_SYMBOLS } from "../../portfolio/contracts.js";
import { mayAmend } from "../../portfolio/trade-records.js";
import { type Blotter, reaches, type Trade, targetOf, tradedSymbols } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";

/** @throws Refusal if the trade does not fit the books. */
export function checkTrade({ books, contracts, blotter }: EngineParts, trade: Trade): void {
  const { name, composition } = books.named(trade.portfolio);
  if (composition.kind !== "units")
    throw new Refusal("invalid", `Portfolio ${name} follows a rule (${composition.kind}) and takes no trades`);
  if (!contracts.haveRoomFor(tradedSymbols(trade))) {
    throw new Refusal("invalid", `The books may hold at most ${MAX_HELD_SYMBOLS} symbols`);
  }
  if (blotter.isTooOld(trade))
    throw new Refusal("invalid", "The snapshot is older than the fills that are still known; send a fresh one");
  if (trade.kind !== "fill") return;
  const { isExpired, expiryMs, ownPrice } = contracts.peek(trade.symbol);
  // A fill from before the expiry may come after it, and still has its profit up to the settlement.
  if (isExpired && trade.corrects === undefined && (trade.timeMs ?? expiryMs) >= expiryMs)
    throw new Refusal("invalid", `${trade.symbol} has expired`);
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
  checkTarget(parts, trade);
  const isTimedSnapshot = trade.kind === "snapshot" && trade.timeMs !== undefined;
  if (isTimedSnapshot && [parts.blotter, alongside].some((blotter) => blotter.awaitsUntimedSnapshot(trade.portfolio)))
    throw new Refusal(
      "conflict",
      "A snapshot without a time awaits the next bar, and which of the two is newer cannot be told; send this one after that bar",
    );
  return seen;
}

/** One that has not come is no fault, as they may arrive in any order. */
function checkTarget({ records, blotter }: EngineParts, trade: Trade): void {
  const id = targetOf(trade);
  if (id === undefined) return;
  const refuse = (why: string): never => {
    throw new Refusal("conflict", `${trade.id} cannot amend ${id}: ${why}`);
  };
  const target = records.get(id);
  const seen = new Set<string>();
  for (let next: string | undefined = id; next !== undefined && !seen.has(next); ) {
    if (next === trade.id) refuse("that leads back to itself");
    seen.add(next);
    const link: Trade | undefined = records.get(next)?.trade;
    next = link && targetOf(link);
  }
  if (!target) {
    if (blotter.knows(id) && !trade.confinedTo)
      refuse("it is no longer in the blotter; send a snapshot of the book instead");
    return;
  }
  // To a sender that is kept to some books, another's trade is one that has not come.
  if (!reaches(trade, target.trade.portfolio)) return;
  if (target.trade.kind !== "fill") refuse(`that is a ${target.trade.kind}`);
  // The refusal is shown to the desk whose book it names, which may not know of the other.
  if (!mayAmend(trade, target.trade)) refuse("that is a trade of another book");
  const version = records.trueVersionOf(records.familyOf(target));
  if (version && !reaches(trade, version.trade.portfolio)) refuse("it has been moved to another book");
}
