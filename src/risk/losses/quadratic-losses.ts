import { meanSquare } from "../../math/moments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { type QuadraticForm, quadraticTail } from "../../math/tails/quadratic-form.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { deltaGammaLoss } from "../delta-gamma.js";
import type { EllipticalForecast } from "../forecast.js";
import { EllipticalLosses } from "./elliptical-losses.js";
import { covarianceOf, type Exposure, exposuresOf, meanOf } from "./exposures.js";
import type { LossModel, LossSetting, Measures } from "./loss-model.js";
import { numericalMarginals } from "./numerical-marginals.js";
import type { ProfitLaw } from "./profit-law.js";

/** Delta-gamma under a normal or t forecast, and the closed forms for a book that is linear. */
export class QuadraticLosses implements LossModel {
  private readonly linear: EllipticalLosses;

  constructor(
    private readonly forecast: EllipticalForecast,
    private readonly setting: LossSetting,
  ) {
    this.linear = new EllipticalLosses(forecast, setting);
  }

  tails(holdings: Holdings): Tail[] {
    if (this.isLinear(holdings)) return this.linear.tails(holdings);
    const form = this.formOf(holdings);
    return this.setting.tailProbabilities.map((probability) => quadraticTail(form, probability));
  }

  /** Under a t the gamma term's variance can be infinite, so it is taken as under the normal. */
  volatility(holdings: Holdings): number {
    return this.isLinear(holdings) ? this.linear.volatility(holdings) : volatilityOf(this.formOf(holdings));
  }

  law(holdings: Holdings): ProfitLaw {
    if (this.isLinear(holdings)) return this.linear.law(holdings);
    const reversed = holdings.map(({ contract, quantity }) => ({ contract, quantity: -quantity }));
    return { volatility: this.volatility(holdings), shortTails: this.tails(reversed) };
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    if (this.isLinear(holdings)) return this.linear.marginals(holdings, level);
    return numericalMarginals(holdings, (bumped) => this.measures(bumped, level));
  }

  private isLinear(holdings: Holdings): boolean {
    return this.setting.factorIndex.placementOf(holdings).isLinear;
  }

  private measures(holdings: Holdings, level: number): Measures {
    const form = this.formOf(holdings);
    const { quantile, mean } = quadraticTail(form, this.setting.tailProbabilities[level]);
    return { volatility: volatilityOf(form), var: quantile, es: mean };
  }

  private formOf(holdings: Holdings): QuadraticForm {
    const { forecast, setting } = this;
    const factors: Exposure[] = [];
    const placeOf = (exposure: Exposure): number => {
      const place = factors.findIndex(
        ({ asset, untilExpiry }) => asset === exposure.asset && untilExpiry === exposure.untilExpiry,
      );
      return place >= 0 ? place : factors.push(exposure) - 1;
    };
    const exposures = holdings.map((holding) => exposuresOf(holding, setting));
    const places = exposures.map((own) => own.map(placeOf));
    const size = factors.length;
    const book = { theta: 0, delta: new Float64Array(size), gamma: new Float64Array(size * size) };
    for (const [i, { contract, quantity }] of holdings.entries()) {
      for (const [k, { amount }] of exposures[i].entries()) book.delta[places[i][k]] += amount;
      if (contract.isLinear) continue;
      for (const [j, row] of contract.gamma().entries())
        for (const [k, gamma] of row.entries()) book.gamma[places[i][j] * size + places[i][k]] += quantity * gamma;
      book.theta += quantity * contract.theta(setting.untilMs);
    }
    const moments = {
      mean: Float64Array.from(factors, (factor) => meanOf(forecast, factor)),
      covariance: book.gamma.map((_, k) => covarianceOf(forecast, factors[Math.floor(k / size)], factors[k % size])),
    };
    return deltaGammaLoss(book, moments, forecast.nu);
  }
}

function volatilityOf({ linear, square }: QuadraticForm): number {
  return Math.sqrt(linear.length * (meanSquare(linear) + meanSquare(square) / 2));
}
