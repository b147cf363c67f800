import { normal } from "../../math/distributions/normal.js";
import { mean, meanSquare } from "../../math/moments.js";
import { Random } from "../../math/sampling/random.js";
import { upperTails } from "../../math/tails/empirical-tail.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import { ScenarioLosses } from "../losses/scenario-losses.js";
import { type BandModel, type BandRequest, intervalAround, widened } from "./band.js";
import { quantileIntervals } from "./order-statistics.js";
import type { BandSettings } from "./settings.js";
import { bandsFromDraws, spreadFactor } from "./spread.js";

const SEED = 1;

/**
 * Bands for returns that are taken as independent draws from one law, with no parameters to estimate. Paths are drawn
 * from the window and not from that law, so they have the error in the window's volatility as well as their own.
 */
export function unconditionalBands(
  model: { forecast(request: ForecastRequest): Forecast },
  request: BandRequest,
  settings: BandSettings,
): BandModel | undefined {
  const ofScenarios = samplingBands(request, settings);
  if (!ofScenarios || request.forecastRequest.count === 1) return ofScenarios;
  const window = request.lossesUnder({ forecast: (whole) => model.forecast(averageBarOf(whole)) });
  if (!(window instanceof ScenarioLosses)) return undefined;
  const z = normal.quantile((1 + settings.confidence) / 2);
  return (holdings, tails) => {
    const share = z * logVolatilityError(window.lossesOf(holdings));
    return ofScenarios(holdings, tails)?.map((band, level) => widened(band, tails[level], share));
  };
}

function averageBarOf(whole: ForecastRequest): ForecastRequest {
  const scales = whole.scales.map((own) => Float64Array.of(Math.sqrt(meanSquare(own))));
  return { ...whole, key: `average bar of ${whole.key}`, count: 1, scales };
}

/** √((kurtosis − 1) / 4n). */
function logVolatilityError(losses: Float64Array): number {
  const centre = mean(losses);
  const squares = losses.map((loss) => (loss - centre) ** 2);
  const variance = mean(squares);
  return variance > 0 ? Math.sqrt(meanSquare(squares, variance) / losses.length) / (2 * variance) : 0;
}

function samplingBands(
  { losses, setting: { tailProbabilities } }: BandRequest,
  { method, confidence, draws }: BandSettings,
): BandModel | undefined {
  if (!(losses instanceof ScenarioLosses)) return undefined;
  if (method === "bootstrap") {
    const factor = spreadFactor(draws, confidence);
    return (holdings, tails) => {
      const sample = losses.lossesOf(holdings);
      // The same draws on every bar, so that the band does not jitter.
      const random = new Random(SEED);
      const resample = (): Float64Array => sample.map(() => sample[random.index(sample.length)]);
      const replicas = Array.from({ length: draws }, () => upperTails(resample(), tailProbabilities));
      return bandsFromDraws(tails, replicas, factor);
    };
  }
  const z = normal.quantile((1 + confidence) / 2);
  return (holdings, tails) => {
    const sample = losses.lossesOf(holdings);
    return quantileIntervals(sample, tailProbabilities, confidence).map(({ low, high }, level) => {
      const { quantile, mean: es } = tails[level];
      return {
        low: Math.min(low, quantile),
        high: Math.max(high, quantile),
        es: intervalAround(es, z * shortfallError(sample, quantile, tailProbabilities[level])),
      };
    });
  };
}

/** ES is VaR + mean((loss − VaR)⁺) / a, so this counts the quantile's error as well as the tail's variance. */
function shortfallError(losses: Float64Array, quantile: number, probability: number): number {
  const excesses = new Float64Array(losses.length);
  for (let s = 0; s < losses.length; s++) excesses[s] = Math.max(0, losses[s] - quantile);
  return Math.sqrt(meanSquare(excesses, mean(excesses)) / losses.length) / probability;
}
