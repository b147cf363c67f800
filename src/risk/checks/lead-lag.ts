import { addScaled } from "../../math/matrix/vectors.js";
import { clamp } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import { lagScore, volatilityRatio, weighted } from "../../models/lead-lag.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { amountsOf, type PastProfits } from "./past-profits.js";

/** What lead and lag between a book's prices do to its volatility over several bars. */
export interface Lag {
  readonly factor: number;
  /** The standard error of the factor's log. */
  readonly error: number;
  /** From 0 to 1 as the evidence grows, so that no figure jumps when it passes a threshold. */
  readonly credence: number;
}

/** In standard errors, beyond the √(2·ln n) that the largest of n scores reaches by chance. */
const LEAST_EVIDENCE = 2.5;

/** Each book's lag over one horizon. Valid until the next bar. */
export class Lags {
  private readonly known = new WeakMap<Holdings, Lag | null>();

  constructor(
    private readonly past: PastProfits,
    private readonly bars: number,
  ) {}

  /** Undefined for a book none of whose prices clearly leads or follows the rest. */
  of(holdings: Holdings): Lag | undefined {
    return remembered(this.known, holdings, () => this.measure(holdings)) ?? undefined;
  }

  /** The factor for the same contracts in other quantities, at the same credence. */
  factorsNear(holdings: Holdings, { credence }: Lag): (changed: Holdings) => number {
    const own = this.past.of(holdings);
    return (changed) => {
      const profits = own.slice();
      for (const [i, { contract, quantity }] of changed.entries()) {
        const change = quantity - holdings[i].quantity;
        if (change !== 0) addScaled(profits, change, this.past.of([{ contract, quantity: 1 }]));
      }
      return volatilityRatio(weighted(profits), this.bars).ratio ** credence;
    };
  }

  private measure(holdings: Holdings): Lag | null {
    const symbols = [...amountsOf(holdings).keys()];
    if (symbols.length < 2) return null;
    const profits = weighted(this.past.of(holdings));
    const score = Math.max(...symbols.map((symbol) => Math.abs(lagScore(profits, this.past.returnsOf(symbol)))));
    const credence = clamp(score - Math.sqrt(2 * Math.log(symbols.length)) - LEAST_EVIDENCE, 0, 1);
    if (!(credence > 0)) return null;
    const { ratio, error } = volatilityRatio(profits, this.bars);
    return { factor: ratio ** credence, error: credence * error, credence };
  }
}
