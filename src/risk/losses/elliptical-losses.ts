import type { Listing } from "../../market/listing.js";
import type { Tail } from "../../math/empirical-tail.js";
import type { Contract } from "../../portfolio/contract.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { EllipticalForecast } from "../forecast.js";
import { assetOf, type LossModel, type LossSetting, type Measures } from "./loss-model.js";
import type { ProfitLaw } from "./profit-law.js";

/** The derivative of a profit in one asset's return. */
export interface Sensitivity {
  readonly asset: number;
  readonly amount: number;
}

export function factorAmountsOf(contract: Contract, quantity: number): { listing: Listing; amount: number }[] {
  const own = { listing: contract.underlying, amount: quantity * contract.delta };
  if (!contract.currency) return [own];
  const direction = contract.instrument.exchangeRate?.inverted ? -1 : 1;
  return [own, { listing: contract.currency, amount: direction * quantity * contract.currencyExposure }];
}

export function sensitivitiesOf(contract: Contract, quantity: number, setting: LossSetting): Sensitivity[] {
  return factorAmountsOf(contract, quantity).map(({ listing, amount }) => ({
    asset: assetOf(setting, listing),
    amount,
  }));
}

/** Closed forms for a book that is linear in the log returns: loss = −eᵀm + √(eᵀHe) times the standardised tail. */
export class EllipticalLosses implements LossModel {
  constructor(
    private readonly forecast: EllipticalForecast,
    private readonly setting: LossSetting,
  ) {}

  tails(holdings: Holdings): Tail[] {
    const book = this.sensitivities(holdings);
    const volatility = this.volatilityOf(book);
    const expected = this.expectedProfit(book);
    return this.forecast.tails.map(({ quantile, mean }) => ({
      quantile: volatility * quantile - expected,
      mean: volatility * mean - expected,
    }));
  }

  volatility(holdings: Holdings): number {
    return this.volatilityOf(this.sensitivities(holdings));
  }

  law(holdings: Holdings): ProfitLaw {
    const { tails, nu, hasCdf } = this.forecast;
    const book = this.sensitivities(holdings);
    const volatility = this.volatilityOf(book);
    const expected = this.expectedProfit(book);
    const shortTails = tails.map(({ quantile, mean }) => ({
      quantile: volatility * quantile + expected,
      mean: volatility * mean + expected,
    }));
    return { volatility, shortTails, closedForm: hasCdf && { mean: expected, nu } };
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    const book = this.sensitivities(holdings);
    const total = this.volatilityOf(book);
    const { quantile, mean } = this.forecast.tails[level];
    return holdings.map(({ contract }) => {
      const unit = sensitivitiesOf(contract, 1, this.setting);
      const volatility = total > 0 ? this.covariance(unit, book) / total : 0;
      const expected = this.expectedProfit(unit);
      return { volatility, var: volatility * quantile - expected, es: volatility * mean - expected };
    });
  }

  private sensitivities(holdings: Holdings): Sensitivity[] {
    return holdings.flatMap(({ contract, quantity }) => sensitivitiesOf(contract, quantity, this.setting));
  }

  private volatilityOf(book: readonly Sensitivity[]): number {
    // A perfect hedge can round to a variance just below zero.
    return Math.sqrt(Math.max(0, this.covariance(book, book)));
  }

  private expectedProfit(book: readonly Sensitivity[]): number {
    return book.reduce((total, { asset, amount }) => total + amount * this.forecast.mean[asset], 0);
  }

  private covariance(first: readonly Sensitivity[], second: readonly Sensitivity[]): number {
    const { covariance, mean } = this.forecast;
    let total = 0;
    for (const row of first) {
      let rowTotal = 0;
      for (const { asset, amount } of second) rowTotal += amount * covariance[row.asset * mean.length + asset];
      total += row.amount * rowTotal;
    }
    return total;
  }
}
