import { dot } from "../../math/matrix/products.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { resampleEvenly, tailWeights } from "../../math/tails/weighted-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { ScenarioForecast } from "../forecast.js";
import type { LossModel, LossSetting, Measures } from "./loss-model.js";
import type { ProfitLaw } from "./profit-law.js";
import { kernelWeights, ScenarioLosses } from "./scenario-losses.js";

/** Scenarios of unequal chance. */
export class WeightedLosses implements LossModel {
  private readonly scenarios: ScenarioLosses;

  constructor(
    forecast: ScenarioForecast,
    private readonly chances: Float64Array,
    private readonly setting: LossSetting,
  ) {
    this.scenarios = new ScenarioLosses(forecast, setting);
  }

  tails(holdings: Holdings): Tail[] {
    return this.tailsOf(this.scenarios.lossesOf(holdings));
  }

  volatility(holdings: Holdings): number {
    const losses = this.scenarios.lossesOf(holdings);
    const centre = weigh(losses, this.chances);
    return Math.sqrt(losses.reduce((sum, loss, s) => sum + this.chances[s] * (loss - centre) ** 2, 0));
  }

  law(holdings: Holdings): ProfitLaw {
    const profits = this.scenarios.lossesOf(holdings).map((loss) => -loss);
    const order = descending(profits);
    // Sorted first, so that the resampled CDF is nowhere off by more than one scenario.
    const [values, chances] = [profits, this.chances].map((array) => Float64Array.from(order, (s) => array[s]));
    const scenarios = resampleEvenly(values, chances);
    return { volatility: this.volatility(holdings), shortTails: this.tailsOf(profits, order), scenarios };
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    const { chances } = this;
    const volatility = this.volatility(holdings);
    const losses = this.scenarios.lossesOf(holdings);
    const centre = weigh(losses, chances);
    const byVolatility = losses.map((loss, s) => (volatility > 0 ? (chances[s] * (loss - centre)) / volatility : 0));
    const { atQuantile, inTail } = tailWeights(descending(losses), chances, this.setting.tailProbabilities[level]);
    const nearQuantile = kernelWeights(losses, weigh(losses, atQuantile), volatility, chances) ?? atQuantile;
    return holdings.map(({ contract }) => {
      const unit = this.scenarios.lossesOf([{ contract, quantity: 1 }]);
      return { volatility: weigh(unit, byVolatility), var: weigh(unit, nearQuantile), es: weigh(unit, inTail) };
    });
  }

  private tailsOf(losses: Float64Array, order: Uint32Array = descending(losses)): Tail[] {
    return this.setting.tailProbabilities.map((probability) => {
      const { atQuantile, inTail } = tailWeights(order, this.chances, probability);
      const quantile = weigh(losses, atQuantile);
      return { quantile, mean: Math.max(quantile, weigh(losses, inTail)) };
    });
  }
}

function weigh(values: Float64Array, weights: Float64Array): number {
  return dot(values, 0, weights, 0, values.length);
}

function descending(values: Float64Array): Uint32Array {
  return Uint32Array.from(values.keys()).sort((a, b) => values[b] - values[a]);
}
