import type { Contract } from "../../instruments/contract.js";
import type { FactorSensitivity } from "../../instruments/sensitivity.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { remembered } from "../../math/remembered.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { Placement } from "./placement.js";

/** The place of each risk factor that a forecast covers. A book is placed once for as long as this lives, not on every bar. */
export class FactorIndex {
  /** Null where a factor is not covered. */
  private readonly placements = new WeakMap<Holdings, Placement | null>();
  private readonly byPlace: FactorSensitivity[] = [];
  /** Each layer of a loss model asks about the same book in turn. */
  private latestHoldings: Holdings | undefined;
  private latestPlacement: Placement | null = null;

  constructor(readonly places: ReadonlyMap<RiskFactor, number>) {}

  /** @throws Error if it is not covered. */
  placeOf(riskFactor: RiskFactor): number {
    const place = this.places.get(riskFactor);
    if (place === undefined) throw new Error(`The forecast does not cover ${riskFactor.symbol}`);
    return place;
  }

  /** @throws Error if a factor is not covered. */
  placementOf(holdings: Holdings): Placement {
    return this.lookUp(holdings) ?? this.place(holdings);
  }

  covers({ factors }: Contract): boolean {
    return factors.every((riskFactor) => this.places.has(riskFactor));
  }

  /** Whether every holding is live and covered. */
  coversAll(holdings: Holdings): boolean {
    return this.lookUp(holdings)?.expiring.every(({ isExpired }) => !isExpired) ?? false;
  }

  private lookUp(holdings: Holdings): Placement | null {
    if (holdings !== this.latestHoldings) {
      this.latestPlacement = remembered(this.placements, holdings, () => this.placeIfCovered(holdings));
      this.latestHoldings = holdings;
    }
    return this.latestPlacement;
  }

  private placeIfCovered(holdings: Holdings): Placement | null {
    return holdings.every(({ contract }) => this.covers(contract)) ? this.place(holdings) : null;
  }

  private place(holdings: Holdings): Placement {
    return new Placement(holdings, (riskFactor) => this.placeOf(riskFactor), this.byPlace);
  }
}
