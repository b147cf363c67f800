import type { Tail } from "../../math/tails/empirical-tail.js";
import { grossOf, type Holdings } from "../../portfolio/holdings.js";
import type { BookForecast, BookRisk } from "../forecast.js";
import { sensitivitiesOf } from "./exposures.js";
import type { LossModel, LossSetting, Measures } from "./loss-model.js";
import { numericalMarginals } from "./numerical-marginals.js";
import type { ProfitLaw } from "./profit-law.js";

/** The loss of any holdings under one book's parameters, linear in the symbols' returns. */
export class BookLosses implements LossModel {
  private readonly known = new WeakMap<Holdings, BookRisk | undefined>();

  constructor(
    private readonly forecast: BookForecast,
    private readonly setting: LossSetting,
  ) {}

  tails(holdings: Holdings): Tail[] {
    const found = this.riskOf(holdings);
    return found
      ? scaledTails(found.risk.tails, found.factor)
      : this.setting.tailProbabilities.map(() => ({ quantile: 0, mean: 0 }));
  }

  volatility(holdings: Holdings): number {
    const found = this.riskOf(holdings);
    return found ? found.factor * found.risk.volatility : 0;
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    return numericalMarginals(holdings, (bumped) => {
      const { quantile, mean } = this.tails(bumped)[level];
      return { volatility: this.volatility(bumped), var: quantile, es: mean };
    });
  }

  law(holdings: Holdings): ProfitLaw | undefined {
    const found = this.riskOf(holdings);
    const law = found?.risk.law?.();
    return found && law && scaledLaw(law, found.factor);
  }

  doubt(holdings: Holdings): string | undefined {
    const settled = this.setting.factorIndex.placementOf(holdings).expiring.find(this.setting.untilExpiryOf);
    if (settled) return `${settled.symbol} expires within the horizon, but this method holds it to the end`;
    return this.riskOf(holdings)?.risk.doubt;
  }

  standardErrors(holdings: Holdings): Tail[] | undefined {
    const found = this.riskOf(holdings);
    const errors = found?.risk.standardErrors?.();
    return found && errors && scaledTails(errors, found.factor);
  }

  private riskOf(holdings: Holdings): BookRisk | undefined {
    if (!this.known.has(holdings)) {
      const positions = holdings.flatMap((holding) => sensitivitiesOf(holding, this.setting));
      this.known.set(holdings, this.forecast.riskOf(positions, grossOf(holdings)));
    }
    return this.known.get(holdings);
  }
}

/** The tails of `factor` times a loss, plus `shift`. */
export function scaledTails(tails: readonly Tail[], factor: number, shift: number = 0): Tail[] {
  return tails.map(({ quantile, mean }) => ({ quantile: factor * quantile + shift, mean: factor * mean + shift }));
}

export function scaledLaw({ volatility, shortTails, scenarios, closedForm }: ProfitLaw, factor: number): ProfitLaw {
  return {
    volatility: factor * volatility,
    shortTails: scaledTails(shortTails, factor),
    scenarios: scenarios?.map((profit) => factor * profit),
    closedForm: closedForm && { ...closedForm, mean: factor * closedForm.mean },
  };
}
