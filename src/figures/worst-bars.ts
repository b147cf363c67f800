import type { Link } from "../instruments/links.js";
import { SharedWork } from "../instruments/scenarios.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { addScaled } from "../math/matrix/vectors.js";
import { remembered } from "../math/remembered.js";
import type { Holdings } from "../portfolio/holdings.js";
import { type Moves, moveOf, stressedPnl } from "../risk/stress.js";

export interface ReplayedBar {
  readonly endMs: number;
  readonly moves: Moves;
}

/** Revaluing all bars at once may approximate, so twice as many as are wanted are then revalued one by one. */
export function worstOf(
  bars: readonly ReplayedBar[],
  holdings: Holdings,
  count: number,
  timeMs: number,
): { endMs: number; pnl: number }[] {
  if (bars.length === 0) return [];
  const profits = profitsOn(bars, holdings, timeMs);
  return [...bars.keys()]
    .sort((a, b) => profits[a] - profits[b])
    .slice(0, 2 * count)
    .map((place) => ({ endMs: bars[place].endMs, pnl: stressedPnl(holdings, bars[place], timeMs) }))
    .sort((a, b) => a.pnl - b.pnl)
    .slice(0, count);
}

function profitsOn(bars: readonly ReplayedBar[], holdings: Holdings, timeMs: number): Float64Array {
  const [total, shared, columns] = [new Float64Array(bars.length), new SharedWork(), new Map<string, Float64Array>()];
  const columnOf = (factor: RiskFactor, link: Link | undefined): Float64Array =>
    remembered(columns, JSON.stringify([factor.symbol, link?.quote.symbol, link?.beta]), () =>
      Float64Array.from(bars, ({ moves }) => moveOf(factor, link, moves)),
    );
  for (const { contract, quantity } of holdings) {
    if (contract.isExpired) continue;
    const moves = contract.factors.map((factor, k) => columnOf(factor, contract.links.at(k)));
    addScaled(total, quantity, contract.profitsIn(moves, timeMs, undefined, shared));
  }
  return total;
}
