import { DUST, type Holding, type Holdings } from "../portfolio/holdings.js";
import { type LossModel, MEASURES, type Measures } from "./losses/loss-model.js";

/** A part's share of the whole, by Euler's rule. Over all parts, each measure adds up to the book's. */
export interface Contribution extends Measures {
  /** As a fraction of the book's; absent where that is zero. */
  readonly share: Partial<Measures>;
}

export interface PositionContribution extends Contribution {
  readonly symbol: string;
  readonly quantity: number;
  /** The change in the book's measure for one more unit. */
  readonly marginal: Measures;
}

export interface PositionAnalysis extends PositionContribution {
  /** What the book's VaR would fall by without the position. */
  readonly incrementalVar: number;
  /** The trade in this symbol that leaves the least volatility, and the VaR after it. */
  readonly bestHedge: { readonly quantity: number; readonly var: number };
}

/** Splits a book's risk at one level (Zivot). */
export class Budget {
  readonly total: Measures;
  private readonly marginals: Map<string, Measures>;

  /** @param parts Those that `ofPart` will be asked about. They may hold symbols that net to nothing in the whole. */
  constructor(
    private readonly losses: LossModel,
    private readonly holdings: Holdings,
    private readonly level: number,
    parts: readonly Holdings[] = [],
  ) {
    const { quantile, mean } = losses.tails(holdings)[level];
    this.total = { volatility: losses.volatility(holdings), var: quantile, es: mean };
    this.marginals = new Map(
      losses.marginals(holdings, level).map((marginal, i) => [holdings[i].contract.symbol, marginal]),
    );
    const netted = new Map<string, Holding>();
    for (const { contract } of parts.flat())
      if (!this.marginals.has(contract.symbol)) netted.set(contract.symbol, { contract, quantity: 0 });
    // Risk has no derivative where it is zero.
    if (netted.size === 0 || this.total.volatility === 0) return;
    const slopes = losses.marginals([...holdings, ...netted.values()], level).slice(holdings.length);
    for (const [i, symbol] of [...netted.keys()].entries()) this.marginals.set(symbol, slopes[i]);
  }

  byPosition(): PositionContribution[] {
    return this.holdings.map((holding) => {
      const { symbol, splitFactor } = holding.contract;
      const marginal = this.sum([{ ...holding, quantity: 1 / splitFactor }]);
      return { symbol, quantity: holding.quantity * splitFactor, ...this.ofPart([holding]), marginal };
    });
  }

  /**
   * Costs two more valuations of the book for each position.
   * @param most If given, only so many are analysed: those with the largest parts of VaR, of either sign.
   */
  analysePositions(most?: number): PositionAnalysis[] {
    const { losses, holdings, level, total } = this;
    // Proxies add to the volatility, but covary with nothing.
    const hedgeable = losses.volatility(holdings.filter(({ contract }) => !losses.isProxy?.(contract)));
    const all = this.byPosition();
    const largest = new Set(all.toSorted((a, b) => Math.abs(b.var) - Math.abs(a.var)).slice(0, most));
    return all.flatMap((contribution, i) => {
      if (!largest.has(contribution)) return [];
      const { contract, quantity } = holdings[i];
      const varAt = (held: number): number =>
        losses.tails(
          Math.abs(held) <= DUST * Math.abs(quantity)
            ? holdings.toSpliced(i, 1)
            : holdings.with(i, { contract, quantity: held }),
        )[level].quantile;
      const unitVariance = losses.volatility([{ contract, quantity: 1 }]) ** 2;
      const covariance = contribution.marginal.volatility * contract.splitFactor * hedgeable;
      const hedge = losses.isProxy?.(contract) ? -quantity : unitVariance > 0 ? -covariance / unitVariance : 0;
      return {
        ...contribution,
        incrementalVar: total.var - varAt(0),
        bestHedge: { quantity: hedge * contract.splitFactor, var: varAt(quantity + hedge) },
      };
    });
  }

  /** Of any part of the holdings, such as a child book. */
  ofPart(part: Holdings): Contribution {
    const measures = this.sum(part);
    const shares = MEASURES.filter((measure) => this.total[measure] !== 0).map((measure) => [
      measure,
      measures[measure] / this.total[measure],
    ]);
    return { ...measures, share: Object.fromEntries(shares) };
  }

  private sum(part: Holdings): Measures {
    const total = { volatility: 0, var: 0, es: 0 };
    for (const { contract, quantity } of part) {
      for (const measure of MEASURES)
        total[measure] += quantity * (this.marginals.get(contract.symbol)?.[measure] ?? 0);
    }
    return total;
  }
}
