import type { Contract } from "../../instruments/contract.js";
import type { FactorSensitivity } from "../../instruments/sensitivity.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import type { Holdings } from "../../portfolio/holdings.js";

/** Shared, so that it stays in the cache. */
const NONE: readonly Contract[] = [];

/**
 * Where a book's risk factors lie in a forecast that covers them all. It has an entry for each factor of each holding,
 * in columns, which lie together in memory: a bar reads them for every book.
 */
export class Placement {
  /** By entry. */
  readonly places: Uint32Array;
  private readonly sensitivities: readonly FactorSensitivity[];
  private readonly quantities: readonly number[];
  /** In place of `sensitivities`, where it has every one of them: all books then read the same short list. */
  private readonly byPlace: readonly FactorSensitivity[] | undefined;
  /** By holding. */
  readonly contracts: readonly Contract[];
  readonly firstEntries: number[] = [];
  readonly expiring: readonly Contract[];
  readonly isLinear: boolean;

  /** @param byPlace The first outright's sensitivity that was met at each place. It is filled in as books are placed. */
  constructor(holdings: Holdings, placeOf: (riskFactor: RiskFactor) => number, byPlace: FactorSensitivity[]) {
    let entries = 0;
    for (const { contract } of holdings) {
      this.firstEntries.push(entries);
      entries += contract.sensitivities.length;
    }
    this.sensitivities = holdings.flatMap(({ contract }) => contract.sensitivities);
    this.quantities = holdings.flatMap(({ contract, quantity }) => contract.sensitivities.map(() => quantity));
    this.places = new Uint32Array(this.sensitivities.map(({ riskFactor }) => placeOf(riskFactor)));
    this.contracts = holdings.map(({ contract }) => contract);
    for (const { ownPrice, sensitivities } of this.contracts)
      if (ownPrice === sensitivities[0].riskFactor) byPlace[placeOf(ownPrice)] ??= sensitivities[0];
    this.byPlace = this.sensitivities.every((own, entry) => own === byPlace[this.places[entry]]) ? byPlace : undefined;
    const expiring = this.contracts.filter(({ expiryMs }) => Number.isFinite(expiryMs));
    this.expiring = expiring.length > 0 ? expiring : NONE;
    this.isLinear = this.contracts.every(({ isLinear }) => isLinear);
  }

  /** The derivative of the book's profit in the entry's move, at the latest mark. */
  amountAt(entry: number): number {
    return this.quantities[entry] * this.sensitivities[entry].delta;
  }

  /** Those of all entries. */
  writeAmounts(out: Float64Array): void {
    const { quantities, byPlace, places } = this;
    if (byPlace) for (let k = 0; k < out.length; k++) out[k] = quantities[k] * byPlace[places[k]].delta;
    else for (let k = 0; k < out.length; k++) out[k] = this.amountAt(k);
  }
}
