import type { Contract } from "../../instruments/contract.js";
import { outrightOn } from "../../instruments/outright-on.js";
import type { FactorSensitivity } from "../../instruments/sensitivity.js";
import type { Calendar } from "../../market/hours/calendar.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { remembered } from "../../math/remembered.js";
import type { Holding, Holdings } from "../../portfolio/holdings.js";

/** The part of a holding that moves with one market. */
export interface Part extends Holding {
  /** The holding's place in its book, and the part's quantity for one unit of it. */
  readonly owner: number;
  readonly perUnit: number;
}

/** Splits books by market. A foreign stock is that stock at today's exchange rate, and an amount of its currency. */
export class Legs {
  private readonly units = new Map<Contract, Holdings>();
  private readonly outrights = new Map<RiskFactor, Contract>();

  /** @param timeMs Of the latest mark, for which alone it is valid. */
  constructor(private readonly timeMs: number) {}

  of(holdings: Holdings): Map<Calendar, Part[]> {
    const legs = new Map<Calendar, Part[]>();
    for (const [owner, { contract: whole, quantity }] of holdings.entries()) {
      for (const { contract, quantity: perUnit } of remembered(this.units, whole, () => this.split(whole))) {
        const part = { contract, quantity: quantity * perUnit, owner, perUnit };
        remembered(legs, contract.factors[0].calendar, () => []).push(part);
      }
    }
    return legs;
  }

  /** Outrights with the same deltas. */
  linearised(holdings: Holdings): Holdings {
    return holdings.flatMap(({ contract, quantity }) => this.withDeltas(contract.sensitivities, quantity));
  }

  private split(contract: Contract): Holdings {
    const { sensitivities, pricingSensitivities } = contract;
    if (isInOneMarket(sensitivities)) return [{ contract, quantity: 1 }];
    if (!isInOneMarket(pricingSensitivities)) return this.withDeltas(sensitivities, 1);
    const currency = this.withDeltas(sensitivities.slice(pricingSensitivities.length), 1);
    return [{ contract: contract.atTodaysRate(), quantity: 1 }, ...currency];
  }

  private withDeltas(sensitivities: readonly FactorSensitivity[], quantity: number): Holdings {
    return sensitivities
      .filter(({ delta }) => delta !== 0)
      .map(({ riskFactor, delta }) => {
        const contract = remembered(this.outrights, riskFactor, () => outrightOn(riskFactor, this.timeMs));
        return { contract, quantity: (quantity * delta) / contract.sensitivities[0].delta };
      });
  }
}

/** Whether splitting it by market leaves out more than the product of its profit and its exchange rate's move. */
export function losesCurvature({ isLinear, product, pricingSensitivities }: Contract): boolean {
  return !isLinear && !product.isNearlyLinear && !isInOneMarket(pricingSensitivities);
}

function isInOneMarket(sensitivities: readonly FactorSensitivity[]): boolean {
  return sensitivities.every(({ riskFactor }) => riskFactor.calendar === sensitivities[0].riskFactor.calendar);
}
