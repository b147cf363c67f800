import { addScaled } from "../../math/matrix/vectors.js";
import { remembered } from "../../math/remembered.js";
import type { ReturnWindow } from "../../models/return-window.js";
import type { Holdings } from "../../portfolio/holdings.js";

/** What today's holdings would have gained on each bar of a window, to first order. Valid until its next bar. */
export class PastProfits {
  private readonly returns = new Map<string, Float64Array>();

  constructor(readonly window: ReturnWindow) {}

  /** Oldest first, and zero in a gap. Not to be changed. */
  returnsOf(symbol: string): Float64Array {
    return remembered(this.returns, symbol, () => this.window.sample([symbol])[0].values);
  }

  of(holdings: Holdings): Float64Array {
    return profitsOf(amountsOf(holdings), (symbol) => this.returnsOf(symbol), this.window.filled);
  }
}

/** The derivative of a profit in one risk factor's move. */
type Exposure = readonly [symbol: string, amount: number];

/** What the exposures would have gained on each of so many bars. */
export function profitsOf(
  exposures: Iterable<Exposure>,
  movesOf: (symbol: string) => Float64Array,
  bars: number,
): Float64Array {
  const profits = new Float64Array(bars);
  for (const [symbol, amount] of exposures) addScaled(profits, amount, movesOf(symbol));
  return profits;
}

/** One for each holding and risk factor. */
export function exposuresOf(holdings: Holdings): Exposure[] {
  const exposures: Exposure[] = [];
  for (const { contract, quantity } of holdings)
    for (const { riskFactor, delta } of contract.sensitivities) exposures.push([riskFactor.symbol, quantity * delta]);
  return exposures;
}

/** The exposures, added up by symbol. */
export function amountsOf(holdings: Holdings): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const [symbol, amount] of exposuresOf(holdings)) amounts.set(symbol, (amounts.get(symbol) ?? 0) + amount);
  return amounts;
}
