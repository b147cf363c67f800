import { Resident } from "../../math/kernels/heap.js";
import { quadraticForm } from "../../math/kernels/sparse-forms.js";
import { remembered } from "../../math/remembered.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { EllipticalForecast } from "../forecast.js";
import { covarianceOf, type Exposure, exposuresOf, meanOf } from "./exposures.js";
import type { LossModel, LossSetting, Measures } from "./loss-model.js";
import type { Placement } from "./placement.js";
import type { ProfitLaw } from "./profit-law.js";

interface BookMoments {
  readonly holdings: Holdings;
  readonly expected: number;
  readonly volatility: number;
}

/** Closed forms for a book that is linear in the log returns: loss = −eᵀm + √(eᵀHe) times the standardised tail. */
export class EllipticalLosses implements LossModel {
  private readonly matrix: Resident;
  private readonly hasMean: boolean;
  /** By their number. */
  private readonly amounts = new Map<number, Float64Array>();
  private latest: BookMoments | undefined;

  constructor(
    private readonly forecast: EllipticalForecast,
    private readonly setting: LossSetting,
  ) {
    this.matrix = new Resident(forecast.covariance);
    this.hasMean = forecast.mean.some((value) => value !== 0);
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
      const unit = exposuresOf({ contract, quantity: 1 }, this.setting);
      const volatility = total > 0 ? this.covariance(unit, book) / total : 0;
      const expected = this.expectedProfit(unit);
      return { volatility, var: volatility * quantile - expected, es: volatility * mean - expected };
    });
  }

  /** A book's figures and its law are asked for in turn, so the last book's moments are kept. */
  private momentsOf(holdings: Holdings): BookMoments {
    if (this.latest?.holdings === holdings) return this.latest;
    const placement = this.setting.factorIndex.placementOf(holdings);
    const { linear, quadratic } = placement.expiring.some(this.setting.untilExpiryOf)
      ? this.formsUntilExpiries(this.exposures(holdings))
      : this.forms(placement);
    // A perfect hedge can round to a variance just below zero.
    this.latest = { holdings, expected: linear, volatility: Math.sqrt(Math.max(0, quadratic)) };
    return this.latest;
  }

  private forms(placement: Placement): { linear: number; quadratic: number } {
    const { mean } = this.forecast;
    const indexes = placement.places;
    const weights = remembered(this.amounts, indexes.length, () => new Float64Array(indexes.length));
    placement.writeAmounts(weights);
    let linear = 0;
    if (this.hasMean) for (let k = 0; k < indexes.length; k++) linear += weights[k] * mean[indexes[k]];
    return { linear, quadratic: quadraticForm(this.matrix, mean.length, { indexes, weights }) };
  }

  private formsUntilExpiries(book: readonly Exposure[]): { linear: number; quadratic: number } {
    return { linear: this.expectedProfit(book), quadratic: this.covariance(book, book) };
  }

  private exposures(holdings: Holdings): Exposure[] {
    return holdings.flatMap((holding) => exposuresOf(holding, this.setting));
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
