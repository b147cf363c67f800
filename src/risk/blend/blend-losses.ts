import { combineRows } from "../../math/kernels/combinations.js";
import type { Resident } from "../../math/kernels/heap.js";
import { dot } from "../../math/matrix/products.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { mean, meanSquare } from "../../math/moments.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { LossModel, LossSetting, Measures } from "../losses/loss-model.js";
import { mostLossOf } from "../losses/most-loss.js";
import { marginalsByChanges } from "../losses/numerical-marginals.js";
import { lawOfScenarios, type ProfitLaw } from "../losses/profit-law.js";
import { measureWeights } from "../losses/scenario-losses.js";
import type { BlendForecast, FactorMoves } from "./blend-forecast.js";
import { ContractMoves, inOrderOf } from "./contract-moves.js";
import {
  type BookScenarios,
  changedBy,
  type Exposures,
  type LinearBook,
  linearBookOf,
  withSeries,
} from "./linear-book.js";
import { manyBarScenarios } from "./many-bars.js";
import { nextBarScenarios } from "./next-bar.js";
import { onBars, soundBarsOf } from "./sound-bars.js";

/** A book keeps at least a quarter of the window, or this many bars if that is fewer. */
const ENOUGH_BARS = 250;

/** The profits of a book with options, when each factor moves as it would if it were held alone. */
interface Revalued {
  readonly firstOrder: Float64Array;
  /** All that the deltas leave out. */
  readonly curvature: Float64Array;
}

interface Assessment {
  readonly holdings: Holdings;
  readonly exposures: Exposures;
  readonly linear: LinearBook;
  readonly revalued: Revalued | undefined;
  readonly bars: Uint32Array | undefined;
  readonly losses: Float64Array;
  readonly sizeError: number;
}

/** The loss of any book under `blend`. It rests on the holdings and the window alone, so a new book needs no outcomes. */
export class BlendLosses implements LossModel {
  private readonly contractMoves: ContractMoves;
  private readonly barsNeeded: number;
  /** Each layer of a figure asks about the same book in turn. */
  private latest: Assessment | undefined;

  constructor(
    private readonly forecast: BlendForecast,
    private readonly setting: LossSetting,
  ) {
    this.contractMoves = new ContractMoves(forecast, setting, (book) => this.scenariosOf(book).profits);
    const forConfidence = 1 / Math.min(...setting.tailProbabilities);
    this.barsNeeded = Math.max(forConfidence, Math.min(ENOUGH_BARS, forecast.window / 4));
  }

  tails(holdings: Holdings): Tail[] {
    return upperTails(this.assess(holdings).losses, this.setting.tailProbabilities);
  }

  volatility(holdings: Holdings): number {
    return Math.sqrt(varianceOf(this.assess(holdings).losses));
  }

  law(holdings: Holdings, spare?: Float64Array): ProfitLaw {
    return lawOfScenarios(this.assess(holdings).losses, this.setting.tailProbabilities, spare);
  }

  /** The standard error of the logarithm of the figures' size, and how many scenarios give their shape: infinite for a law. */
  precisionOf(holdings: Holdings): { sizeError: number; scenarios: number } {
    const { sizeError, losses } = this.assess(holdings);
    return { sizeError, scenarios: this.forecast.bars > 1 ? Number.POSITIVE_INFINITY : losses.length };
  }

  /** Each measure is a weighted sum of the scenarios. A position moves those directly, and through the book's filters. */
  marginals(holdings: Holdings, level: number): Measures[] {
    const { exposures, linear, revalued, bars, losses } = this.assess(holdings);
    const weights = measureWeights(losses, this.setting.tailProbabilities[level]);
    const measuresOf = (own: Float64Array): Measures => {
      const weigh = (measure: keyof Measures): number => dot(own, 0, weights[measure], 0, own.length);
      return { volatility: weigh("volatility"), var: weigh("var"), es: weigh("es") };
    };
    const measuresAfter = (i: number, quantity: number): Measures => {
      const change = [{ contract: holdings[i].contract, quantity }];
      const changes = this.exposuresOf(change);
      const added = revalued && this.revalue(change, changes);
      if (added) for (const part of ["firstOrder", "curvature"] as const) addScaled(added[part], 1, revalued[part]);
      return measuresOf(this.lossesOf(changedBy(linear, exposures, changes), added, bars).losses);
    };
    return marginalsByChanges(holdings, measuresOf(losses), measuresAfter, true);
  }

  private assess(holdings: Holdings): Assessment {
    if (this.latest?.holdings === holdings) return this.latest;
    const exposures = this.exposuresOf(holdings);
    const linear = linearBookOf(exposures, this.forecast.window);
    const revalued = holdings.some(({ contract }) => !contract.isLinear)
      ? this.revalue(holdings, exposures)
      : undefined;
    const bars = soundBarsOf(exposures, linear.past, this.barsNeeded);
    const { losses, sizeError } = this.lossesOf(linear, revalued, bars);
    const most = mostLossOf(holdings);
    for (let s = 0; s < losses.length; s++) if (losses[s] > most) losses[s] = most;
    this.latest = { holdings, exposures, linear, revalued, bars, losses, sizeError };
    return this.latest;
  }

  private exposuresOf(holdings: Holdings): Exposures {
    const exposures = new Map<FactorMoves, number>();
    for (const { contract, quantity } of holdings) {
      for (const { riskFactor, delta } of contract.sensitivities) {
        const factor = this.contractMoves.factorOf(contract, riskFactor);
        exposures.set(factor, (exposures.get(factor) ?? 0) + quantity * delta);
      }
      if (contract.isLinear && !contract.isProportional) exposures.set(this.contractMoves.crossOf(contract), quantity);
    }
    return exposures;
  }

  private revalue(holdings: Holdings, exposures: Exposures): Revalued {
    const { contractMoves, forecast } = this;
    const curved = holdings.filter(({ contract }) => !contract.isLinear);
    const summed = (rows: Resident[], amounts: number[]): Float64Array =>
      combineRows(rows, amounts, new Float64Array(forecast.window));
    return {
      firstOrder: summed(
        [...exposures.keys()].map((factor) => contractMoves.movesAlone(factor)),
        [...exposures.values()],
      ),
      curvature: summed(
        curved.map(({ contract }) => contractMoves.curvatureOf(contract)),
        curved.map(({ quantity }) => quantity),
      ),
    };
  }

  private lossesOf(
    linear: LinearBook,
    revalued: Revalued | undefined,
    bars: Uint32Array | undefined,
  ): Pick<Assessment, "losses" | "sizeError"> {
    const sound = bars ? withSeries(linear, (series) => onBars(series, bars)) : linear;
    const { profits, sizeError } = this.scenariosOf(sound);
    const losses = revalued ? this.withCurvature(profits, revalued, bars) : profits;
    for (let s = 0; s < losses.length; s++) losses[s] = 0 - losses[s];
    return { losses, sizeError };
  }

  private scenariosOf(book: LinearBook): BookScenarios {
    const { bars, correlationWeights } = this.forecast;
    return bars > 1
      ? manyBarScenarios(book, this.forecast, this.setting.tailProbabilities)
      : nextBarScenarios(book, correlationWeights);
  }

  /**
   * The view of the book as a whole corrects the revalued profits for hedges among its factors. The correction is no
   * revaluation, and could take a long option beyond its premium, so it counts only as far as it outweighs the curvature.
   */
  private withCurvature(asWhole: Float64Array, revalued: Revalued, bars: Uint32Array | undefined): Float64Array {
    const [firstOrder, curvature] = [onBars(revalued.firstOrder, bars), onBars(revalued.curvature, bars)];
    const correction = this.forecast.bars > 1 ? inOrderOf(firstOrder, asWhole) : asWhole;
    addScaled(correction, -1, firstOrder);
    const size = varianceOf(correction);
    const share = size > 0 ? size / (size + varianceOf(curvature)) : 0;
    for (let s = 0; s < correction.length; s++) correction[s] = firstOrder[s] + curvature[s] + share * correction[s];
    return correction;
  }
}

function varianceOf(values: Float64Array): number {
  return meanSquare(values, mean(values));
}
