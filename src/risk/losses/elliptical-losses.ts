import type { Contract } from "../../instruments/contract.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { Resident } from "../../math/kernels/heap.js";
import { sparseForms } from "../../math/kernels/sparse-forms.js";
import { remembered } from "../../math/remembered.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { EllipticalForecast, Sensitivity } from "../forecast.js";
import type { Placement } from "./factor-index.js";
import type { LossModel, LossSetting, Measures, PartialHorizon } from "./loss-model.js";
import type { ProfitLaw } from "./profit-law.js";

export function factorAmountsOf(contract: Contract, quantity: number): { riskFactor: RiskFactor; amount: number }[] {
  const own = { riskFactor: contract.underlying, amount: quantity * contract.delta };
  if (!contract.currency) return [own];
  return [own, { riskFactor: contract.currency, amount: quantity * currencyAmountOf(contract) }];
}

function currencyAmountOf({ instrument, currencyExposure }: Contract): number {
  return instrument.exchangeRate?.inverted ? -currencyExposure : currencyExposure;
}

/** Writes the sensitivities' amounts in the order of the placement's assets. */
export function writeAmounts({ contracts, quantities }: Placement, amounts: Float64Array | number[]): void {
  for (let i = 0, k = 0; i < contracts.length; i++) {
    const contract = contracts[i];
    amounts[k++] = quantities[i] * contract.delta;
    if (contract.currency) amounts[k++] = quantities[i] * currencyAmountOf(contract);
  }
}

export function sensitivitiesOf(contract: Contract, quantity: number, setting: LossSetting): Sensitivity[] {
  return factorAmountsOf(contract, quantity).map(({ riskFactor, amount }) => ({
    asset: setting.assets.placeOf(riskFactor),
    amount,
  }));
}

/** A sensitivity to an asset's move over the whole horizon, or else over an option's life. */
export interface Exposure extends Sensitivity {
  readonly life: PartialHorizon | undefined;
}

export function exposuresOf(contract: Contract, quantity: number, setting: LossSetting): Exposure[] {
  const life = setting.lifeOf(contract);
  return sensitivitiesOf(contract, quantity, setting).map(({ asset, amount }) => ({ asset, amount, life }));
}

export function meanOf(whole: EllipticalForecast, { asset, life }: Exposure): number {
  return momentsOver(whole, life).mean[asset];
}

/** Two moves covary over the bars that both of them cover. */
export function covarianceOf(whole: EllipticalForecast, first: Exposure, second: Exposure): number {
  const shared = !first.life || (second.life && second.life.bars < first.life.bars) ? second.life : first.life;
  return momentsOver(whole, shared).covariance[first.asset * whole.mean.length + second.asset];
}

function momentsOver(whole: EllipticalForecast, life: PartialHorizon | undefined): EllipticalForecast {
  return life?.forecast.kind === "elliptical" ? life.forecast : whole;
}

interface BookMoments {
  readonly holdings: Holdings;
  readonly expected: number;
  readonly volatility: number;
}

/** Closed forms for a book that is linear in the log returns: loss = −eᵀm + √(eᵀHe) times the standardised tail. */
export class EllipticalLosses implements LossModel {
  private readonly matrix: Resident;
  private readonly mean: Resident;
  /** By their number. */
  private readonly amounts = new Map<number, Float64Array>();
  private latest: BookMoments | undefined;

  constructor(
    private readonly forecast: EllipticalForecast,
    private readonly setting: LossSetting,
  ) {
    this.matrix = new Resident(forecast.covariance);
    this.mean = new Resident(forecast.mean);
  }

  tails(holdings: Holdings): Tail[] {
    const { volatility, expected } = this.momentsOf(holdings);
    return this.forecast.tails.map(({ quantile, mean }) => ({
      quantile: volatility * quantile - expected,
      mean: volatility * mean - expected,
    }));
  }

  volatility(holdings: Holdings): number {
    return this.momentsOf(holdings).volatility;
  }

  law(holdings: Holdings): ProfitLaw {
    const { tails, nu, hasCdf } = this.forecast;
    const { volatility, expected } = this.momentsOf(holdings);
    const shortTails = tails.map(({ quantile, mean }) => ({
      quantile: volatility * quantile + expected,
      mean: volatility * mean + expected,
    }));
    return { volatility, shortTails, closedForm: hasCdf && { mean: expected, nu } };
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    const book = this.exposures(holdings);
    const total = this.volatility(holdings);
    const { quantile, mean } = this.forecast.tails[level];
    return holdings.map(({ contract }) => {
      const unit = exposuresOf(contract, 1, this.setting);
      const volatility = total > 0 ? this.covariance(unit, book) / total : 0;
      const expected = this.expectedProfit(unit);
      return { volatility, var: volatility * quantile - expected, es: volatility * mean - expected };
    });
  }

  /** A book's figures and its law are asked for in turn, so the last book's moments are kept. */
  private momentsOf(holdings: Holdings): BookMoments {
    if (this.latest?.holdings === holdings) return this.latest;
    const placement = this.setting.assets.placementOf(holdings);
    const { linear, quadratic } = placement.options.some((option) => this.setting.lifeOf(option))
      ? this.formsOverLives(this.exposures(holdings))
      : this.forms(placement);
    // A perfect hedge can round to a variance just below zero.
    this.latest = { holdings, expected: linear, volatility: Math.sqrt(Math.max(0, quadratic)) };
    return this.latest;
  }

  private forms(placement: Placement): { linear: number; quadratic: number } {
    const indexes = placement.assets;
    const weights = remembered(this.amounts, indexes.length, () => new Float64Array(indexes.length));
    writeAmounts(placement, weights);
    return sparseForms(this.mean, this.matrix, { indexes, weights });
  }

  private formsOverLives(book: readonly Exposure[]): { linear: number; quadratic: number } {
    return { linear: this.expectedProfit(book), quadratic: this.covariance(book, book) };
  }

  private exposures(holdings: Holdings): Exposure[] {
    return holdings.flatMap(({ contract, quantity }) => exposuresOf(contract, quantity, this.setting));
  }

  private expectedProfit(book: readonly Exposure[]): number {
    return book.reduce((total, exposure) => total + exposure.amount * meanOf(this.forecast, exposure), 0);
  }

  private covariance(first: readonly Exposure[], second: readonly Exposure[]): number {
    let total = 0;
    for (const row of first) {
      let rowTotal = 0;
      for (const column of second) rowTotal += column.amount * covarianceOf(this.forecast, row, column);
      total += row.amount * rowTotal;
    }
    return total;
  }
}
