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
    const profits = new Float64Array(this.window.filled);
    for (const [symbol, amount] of amountsOf(holdings)) addScaled(profits, amount, this.returnsOf(symbol));
    return profits;
  }
}

/** The derivative of the profit in each risk factor's move, by its symbol. */
export function amountsOf(holdings: Holdings): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const { contract, quantity } of holdings) {
    for (const { riskFactor, delta } of contract.sensitivities)
      amounts.set(riskFactor.symbol, (amounts.get(riskFactor.symbol) ?? 0) + quantity * delta);
  }
  return amounts;
}
