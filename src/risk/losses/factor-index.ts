import type { Contract } from "../../instruments/contract.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { remembered } from "../../math/remembered.js";
import type { Holdings } from "../../portfolio/holdings.js";

/** Where a book's risk factors lie in a forecast that covers them all. */
export interface Placement {
  /** Each holding's underlying, followed by its currency if it has one. */
  readonly assets: Uint32Array;
  /** The holdings as two columns, which lie together in memory. A bar reads them for every book. */
  readonly contracts: readonly Contract[];
  readonly quantities: readonly number[];
  /** The contracts that are not linear, which alone can expire. */
  readonly options: readonly Contract[];
}

/** The place of each risk factor that a forecast covers. A book is placed once for as long as this lives, not on every bar. */
export class FactorIndex {
  /** Null where a factor is not covered. */
  private readonly placements = new WeakMap<Holdings, Placement | null>();
  /** Each layer of a loss model asks about the same book in turn. */
  private latestHoldings: Holdings | undefined;
  private latestPlacement: Placement | null = null;

  constructor(readonly places: ReadonlyMap<RiskFactor, number>) {}

  /** @throws Error if it is not covered. */
  placeOf(riskFactor: RiskFactor): number {
    const asset = this.places.get(riskFactor);
    if (asset === undefined) throw new Error(`The forecast does not cover ${riskFactor.symbol}`);
    return asset;
  }

  /** @throws Error if a factor is not covered. */
  placementOf(holdings: Holdings): Placement {
    return this.lookUp(holdings) ?? this.place(holdings);
  }

  cover({ factors }: Contract): boolean {
    return factors.every((riskFactor) => this.places.has(riskFactor));
  }

  /** Whether every holding is live and covered. */
  coverAll(holdings: Holdings): boolean {
    return this.lookUp(holdings)?.options.every(({ isExpired }) => !isExpired) ?? false;
  }

  private lookUp(holdings: Holdings): Placement | null {
    if (holdings !== this.latestHoldings) {
      this.latestPlacement = remembered(this.placements, holdings, () => this.placeIfCovered(holdings));
      this.latestHoldings = holdings;
    }
    return this.latestPlacement;
  }

  private placeIfCovered(holdings: Holdings): Placement | null {
    return holdings.every(({ contract }) => this.cover(contract)) ? this.place(holdings) : null;
  }

  private place(holdings: Holdings): Placement {
    const contracts = holdings.map(({ contract }) => contract);
    const places: number[] = [];
    for (const { factors } of contracts) for (const riskFactor of factors) places.push(this.placeOf(riskFactor));
    return {
      assets: new Uint32Array(places),
      contracts,
      quantities: holdings.map(({ quantity }) => quantity),
      options: contracts.filter(({ isLinear }) => !isLinear),
    };
  }
}
