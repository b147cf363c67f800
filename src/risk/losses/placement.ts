import type { Contract } from "../../instruments/contract.js";
import type { FactorSensitivity } from "../../instruments/sensitivity.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import type { Holdings } from "../../portfolio/holdings.js";

/**
 * Where a book's risk factors lie in a forecast that covers them all. It has an entry for each factor of each holding,
 * in columns, which lie together in memory: a bar reads them for every book.
 */
export class Placement {
  /** By entry. */
  readonly places: Uint32Array;
  readonly sensitivities: FactorSensitivity[] = [];
  readonly quantities: number[] = [];
  /** By holding. */
  readonly contracts: readonly Contract[];
  readonly firstEntries: number[] = [];
  readonly expiring: readonly Contract[];
  readonly isLinear: boolean;

  constructor(holdings: Holdings, placeOf: (riskFactor: RiskFactor) => number) {
    for (const { contract, quantity } of holdings) {
      this.firstEntries.push(this.sensitivities.length);
      for (const sensitivity of contract.sensitivities) {
        this.sensitivities.push(sensitivity);
        this.quantities.push(quantity);
      }
    }
    this.places = new Uint32Array(this.sensitivities.map(({ riskFactor }) => placeOf(riskFactor)));
    this.contracts = holdings.map(({ contract }) => contract);
    this.expiring = this.contracts.filter(({ expiryMs }) => Number.isFinite(expiryMs));
    this.isLinear = this.contracts.every(({ isLinear }) => isLinear);
  }

  /** The derivative of the book's profit in the entry's move, at the latest mark. */
  amountAt(entry: number): number {
    return this.quantities[entry] * this.sensitivities[entry].delta;
  }
}
