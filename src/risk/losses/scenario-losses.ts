import type { Contract } from "../../instruments/contract.js";
import { SharedWork } from "../../instruments/scenarios.js";
import { combineRows } from "../../math/kernels/combinations.js";
import { Resident } from "../../math/kernels/heap.js";
import { dot } from "../../math/matrix/products.js";
import { mean, meanSquare, sum } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { ScenarioForecast } from "../forecast.js";
import type { LossModel, LossSetting, Measures } from "./loss-model.js";
import { lawOfScenarios, type ProfitLaw } from "./profit-law.js";

/** Revalues each contract in every scenario, once for all books. */
export class ScenarioLosses implements LossModel {
  private readonly moves: readonly Resident[];
  /** One unit's profit in each scenario, for contracts whose profit is no multiple of a move. */
  private readonly revalued = new Map<Contract, Resident>();
  private readonly shared = new SharedWork();
  private readonly weights: number[] = [];
  private readonly losses: Float64Array;
  private lossesAreOf: Holdings | undefined;

  constructor(
    private readonly forecast: ScenarioForecast,
    private readonly setting: LossSetting,
  ) {
    this.moves = forecast.moves.map((moves) => new Resident(moves));
    this.losses = new Float64Array(forecast.moves[0].length);
  }

  tails(holdings: Holdings): Tail[] {
    return upperTails(this.lossesOf(holdings), this.setting.tailProbabilities);
  }

  volatility(holdings: Holdings): number {
    const losses = this.lossesOf(holdings);
    return Math.sqrt(meanSquare(losses, mean(losses)));
  }

  law(holdings: Holdings, spare?: Float64Array): ProfitLaw {
    return lawOfScenarios(this.lossesOf(holdings), this.setting.tailProbabilities, spare);
  }

  /** Each measure is a weighted sum of the scenarios' losses, and the same weights on one unit's give its marginal. */
  marginals(holdings: Holdings, level: number): Measures[] {
    const weights = measureWeights(this.lossesOf(holdings), this.setting.tailProbabilities[level]);
    return holdings.map(({ contract }) => {
      const { scale, values } = this.unitProfitsOf(contract);
      const weigh = (own: Float64Array): number => -scale * dot(values, 0, own, 0, own.length);
      return { volatility: weigh(weights.volatility), var: weigh(weights.var), es: weigh(weights.es) };
    });
  }

  /** Not to be changed, and overwritten by the next call for other holdings. */
  lossesOf(holdings: Holdings): Float64Array {
    if (holdings === this.lossesAreOf) return this.losses;
    const placement = this.setting.factorIndex.placementOf(holdings);
    const { contracts, firstEntries, places } = placement;
    const rows = new Array<Resident>(holdings.length);
    for (let i = 0; i < holdings.length; i++) {
      if (this.followsOneMove(contracts[i])) {
        rows[i] = this.moves[places[firstEntries[i]]];
        this.weights[i] = -placement.amountAt(firstEntries[i]);
      } else {
        rows[i] = this.revaluedProfitsOf(contracts[i]);
        this.weights[i] = -holdings[i].quantity;
      }
    }
    combineRows(rows, this.weights, this.losses);
    this.lossesAreOf = holdings;
    return this.losses;
  }

  /** Whether its profit is a multiple of one factor's move over the whole horizon, which is the fast path. */
  private followsOneMove({ isProportional, expiryMs }: Contract): boolean {
    return isProportional && expiryMs >= this.setting.untilMs;
  }

  /** One unit's profit in each scenario is `scale` times the value. */
  private unitProfitsOf(contract: Contract): { scale: number; values: Float64Array } {
    if (!this.followsOneMove(contract)) return { scale: 1, values: this.revaluedProfitsOf(contract).values };
    const [{ riskFactor, delta }] = contract.sensitivities;
    return { scale: delta, values: this.forecast.moves[this.setting.factorIndex.placeOf(riskFactor)] };
  }

  private revaluedProfitsOf(contract: Contract): Resident {
    return remembered(this.revalued, contract, () => new Resident(this.revalue(contract)));
  }

  private revalue(contract: Contract): Float64Array {
    const { factorIndex, untilExpiryOf, untilMs, optionTreatment } = this.setting;
    const untilExpiry = untilExpiryOf(contract)?.forecast;
    const forecast = untilExpiry?.kind === "scenarios" ? untilExpiry : this.forecast;
    const columns = contract.factors.map((riskFactor) => forecast.moves[factorIndex.placeOf(riskFactor)]);
    const profits = contract.profitsIn(columns, untilMs, optionTreatment, this.shared);
    // A price and its exchange rate that each gain nothing would still gain their covariance together.
    const gain = forecast.isDriftless && contract.isLinear ? mean(profits) : 0;
    return gain === 0 ? profits : profits.map((profit) => profit - gain);
  }
}

/** For each measure, the weights on the scenarios' losses that give it. */
export function measureWeights(losses: Float64Array, probability: number): Record<keyof Measures, Float64Array> {
  const centre = mean(losses);
  const volatility = Math.sqrt(meanSquare(losses, centre));
  const { atQuantile, inTail } = rankWeights(losses, probability);
  return {
    volatility: losses.map((loss) => (volatility > 0 ? (loss - centre) / (losses.length * volatility) : 0)),
    var: kernelWeights(losses, dot(losses, 0, atQuantile, 0, losses.length), volatility) ?? atQuantile,
    es: inTail,
  };
}

/** The weights that give the empirical VaR and ES. */
function rankWeights(losses: Float64Array, probability: number): { atQuantile: Float64Array; inTail: Float64Array } {
  const rank = Math.max(1, losses.length * probability);
  const atQuantile = new Float64Array(losses.length);
  const inTail = new Float64Array(losses.length);
  for (const [place, scenario] of [...losses.keys()].sort((a, b) => losses[b] - losses[a]).entries()) {
    atQuantile[scenario] = Math.max(0, 1 - Math.abs(place + 1 - rank));
    inTail[scenario] = Math.max(0, Math.min(1, rank - place)) / rank;
  }
  return { atQuantile, inTail };
}

/**
 * One or two scenarios would give a noisy split of VaR, so those near it are averaged under a triangular kernel with
 * Silverman's bandwidth (Epperlein and Smillie), scaled to give VaR itself. Undefined where that scaling is unsound.
 */
export function kernelWeights(
  losses: Float64Array,
  quantile: number,
  volatility: number,
  chances?: Float64Array,
): Float64Array | undefined {
  const bandwidth = 2.575 * volatility * losses.length ** -0.2;
  const weights = losses.map((loss, s) => (chances?.[s] ?? 1) * Math.max(0, 1 - Math.abs(loss - quantile) / bandwidth));
  const scale = quantile / dot(losses, 0, weights, 0, losses.length);
  const stretch = scale * sum(weights);
  return stretch > 0.5 && stretch < 2 ? weights.map((weight) => weight * scale) : undefined;
}
