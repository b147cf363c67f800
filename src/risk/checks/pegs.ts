import { meanSquare } from "../../math/moments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { amountsOf, type PastProfits } from "./past-profits.js";

/** A book whose VaR is next to nothing only because its prices stand still. */
export interface Peg {
  readonly symbols: readonly string[];
  /** The least tail probability at which that is so. */
  readonly probability: number;
}

export type PegFinder = (holdings: Holdings, tails: readonly Tail[]) => Peg | undefined;

/** A price stands still if it moved on less than this share of its bars, or on none of this many of the latest. */
const STILL = { share: 0.25, bars: 20 } as const;
/** A VaR below this share of the root mean square of the book's past profits is next to nothing. */
const NEGLIGIBLE = 0.1;
/** The rounding error of an exact hedge, as a share of one leg. */
const ROUNDING = 1e-9;

/** Undefined where no price stands still, as is usual, so that no book need be looked at. */
export function pegFinder(
  past: PastProfits,
  symbols: readonly string[],
  tailProbabilities: readonly number[],
): PegFinder | undefined {
  const { window } = past;
  const still = new Set(
    symbols.filter((symbol) => window.shareMoving(symbol) < STILL.share || !window.hasMovedWithin(symbol, STILL.bars)),
  );
  if (still.size === 0) return undefined;
  return (holdings, tails) => {
    if (!holdings.some(({ contract }) => contract.factors.some(({ symbol }) => still.has(symbol)))) return undefined;
    const held = [...amountsOf(holdings)].filter(([symbol, amount]) => amount !== 0 && still.has(symbol));
    const size = Math.sqrt(meanSquare(past.of(holdings)));
    const legs = held.map(([symbol, amount]) => Math.abs(amount) * Math.sqrt(meanSquare(past.returnsOf(symbol))));
    if (held.length === 0 || size <= ROUNDING * Math.max(...legs)) return undefined;
    const probabilities = tailProbabilities.filter((_, level) => tails[level].quantile < NEGLIGIBLE * size);
    if (probabilities.length === 0) return undefined;
    return { symbols: held.map(([symbol]) => symbol), probability: Math.min(...probabilities) };
  };
}
