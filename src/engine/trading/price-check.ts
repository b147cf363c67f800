import type { Contract } from "../../instruments/contract.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import type { Fill } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";

export const DEFAULT_OFF_MARKET_FILL = 0.05;
/** A price within a bar can lie several of its usual moves from both its ends. */
const USUAL_MOVES = 10;
/** With fewer moves than this, nothing is known of the usual one, and only a gross error is doubted. */
const MIN_MOVES = 20;
const UNKNOWN_SHARE = 0.25;
/** Of the underlying's price. A skew that the volatility lacks can make a far option worth this much more. */
const LEAST_PREMIUM_ROOM = 0.005;

/**
 * The market's price at the time of a fill that lies far from it. It is far if it is outside the closes on either side of
 * its time by more than both `offMarketFill` and ten of a bar's usual moves. An option is judged against its model value,
 * with the room that its underlying has, or where the market gives its volatility with that of its own premium.
 */
export function marketIfFar(parts: EngineParts, contract: Contract, fill: Fill): number | undefined {
  const { price, timeMs } = fill;
  const shareTerms = parts.contracts.termsAt(contract, timeMs ?? "last bar");
  const terms = contract.tradingTerms(shareTerms);
  const { quote: riskFactor } = contract.links[0];
  if (price === undefined || !terms?.slope || contract.isExpired || !hasMarket(contract)) return undefined;
  const [paid, mark] = [contract.levelOf(price), terms.value / terms.slope];
  const { dealing } = contract;
  if (dealing)
    return Math.abs(paid - mark) * terms.slope > roomInMoney(parts, contract, timeMs)
      ? dealing.toQuote(mark, price)
      : undefined;
  // An option's terms are in the shares of the day on which they were stated.
  const level = contract.ownPrice ? mark : (riskFactor.spot ?? 0) / contract.statedAtSplits[0];
  const followsMarket = contract.links.some((link) => contract.roleOf(link).kind === "volatility");
  const isBeyondPremium = Math.abs(paid - mark) > Math.max(mark, LEAST_PREMIUM_ROOM * Math.abs(level));
  if (followsMarket && isBeyondPremium && Math.abs(paid - mark) * terms.slope > roomInMoney(parts, contract, timeMs))
    return mark;
  const share = parts.definition.offMarketFill ?? DEFAULT_OFF_MARKET_FILL;
  if (Math.abs(paid - mark) <= share * Math.abs(level)) return undefined;

  const { moves, endsMs } = parts.history.of(riskFactor);
  const [before, after] = closesAround(riskFactor, level, moves, endsMs, timeMs ?? Number.POSITIVE_INFINITY);
  const room = roomOf(riskFactor, after, moves, share);
  if (!contract.ownPrice)
    return Math.abs(paid - mark) > room + Math.max(Math.abs(level - before), Math.abs(level - after))
      ? mark
      : undefined;
  const isFar = paid < Math.min(before, after) - room || paid > Math.max(before, after) + room;
  return isFar ? contract.levelOf(after) : undefined;
}

/** For a unit whose price no one factor sets the scale of. The share is of its exposure, and its factors' moves add up. */
function roomInMoney({ history, definition }: EngineParts, contract: Contract, timeMs: number | undefined): number {
  let [usual, sinceBefore, sinceAfter] = [0, 0, 0];
  for (const { riskFactor, delta } of contract.pricingSensitivities) {
    const { moves, endsMs } = history.of(riskFactor);
    const [before, after] = closesAround(riskFactor, 1, moves, endsMs, timeMs ?? Number.POSITIVE_INFINITY);
    sinceBefore += delta * (1 - before);
    sinceAfter += delta * (1 - after);
    if (moves.length >= MIN_MOVES) usual += Math.abs(delta) * usualMove(moves);
  }
  const least = (definition.offMarketFill ?? DEFAULT_OFF_MARKET_FILL) * Math.abs(contract.exposure);
  return Math.max(least, USUAL_MOVES * usual) + Math.max(Math.abs(sinceBefore), Math.abs(sinceAfter));
}

function usualMove(moves: readonly number[]): number {
  return Math.sqrt(moves.reduce((sum, move) => sum + move ** 2, 0) / moves.length);
}

/** A price that only a fill has given is no evidence. */
export function hasMarket({ links }: Contract): boolean {
  return links.every(({ quote: { state } }) => state.price !== undefined && !state.isFromFill);
}

/** Worked back from the latest level. Of a time after the last bar, they are those of that bar. */
function closesAround(
  { moveKind }: RiskFactor,
  latest: number,
  moves: readonly number[],
  endsMs: readonly number[],
  timeMs: number,
): [before: number, after: number] {
  const undo = (level: number, move: number): number =>
    moveKind.unit === "price" ? level - move : level * Math.exp(-move);
  let [after, t] = [latest, moves.length - 1];
  for (; t > 0 && endsMs[t - 1] > timeMs; t--) after = undo(after, moves[t]);
  return [undo(after, moves[t] ?? 0), after];
}

function roomOf({ moveKind }: RiskFactor, level: number, moves: readonly number[], share: number): number {
  if (moves.length < MIN_MOVES)
    return Math.max(share, UNKNOWN_SHARE) * moveKind.movePerReturn(level) * (moveKind.unit === "price" ? 1 : level);
  return Math.max(share * Math.abs(level), USUAL_MOVES * usualMove(moves) * Math.abs(moveKind.levelPerMove(level, 1)));
}
