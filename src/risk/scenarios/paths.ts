import { MAX_LOG_MOVE } from "../../market/move-kinds.js";
import { boundedAffine, boundedExpm1 } from "../../math/kernels/elementwise.js";
import { mean } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import { shuffle } from "../../math/sampling/fixed-draws.js";
import { drawsOfSteps } from "../../models/draw-order.js";
import type { Dynamics, EquationState } from "../../models/dynamics/equation.js";
import type { JointState } from "../../models/joint/joint-filter.js";
import { MAX_VARIANCE_GROWTH, nextMean, nextVariance } from "../../models/volatility/garch.js";
import type { ForecastRequest, ScenarioForecast } from "../forecast.js";
import { removeGain } from "./drift.js";
import { takeJointSteps } from "./extended-paths.js";

/** One symbol's dynamics, and its residual in each scenario. */
export interface PathSource {
  readonly parameters: Dynamics;
  readonly start: EquationState;
  readonly residuals: Float64Array;
  /** Bounds on the residuals, which may be capped in place. */
  readonly lowest?: number;
  readonly highest?: number;
}

const UNBOUNDED = Number.POSITIVE_INFINITY;

/**
 * Runs each symbol's recursion along one path for each scenario. On each step a path takes the residuals of some
 * scenario, the same for every symbol, which keeps their dependence.
 * @param joint The filter that the sources come from, if there is one: a full BEKK needs more than their own states.
 */
export function simulatePaths(
  sources: readonly PathSource[],
  request: ForecastRequest,
  out: Float64Array,
  joint?: JointState,
): ScenarioForecast {
  const paths = sources[0].residuals.length;
  const totals = sources.map((_, asset) => out.subarray(asset * paths, (asset + 1) * paths));
  if (request.count === 1) {
    for (const [asset, source] of sources.entries())
      takeOneStep(source, request.scales[asset][0], request.differences[asset], totals[asset]);
    return { kind: "scenarios", moves: totals };
  }
  for (const { residuals, lowest = -UNBOUNDED, highest = UNBOUNDED } of sources)
    boundedAffine(residuals, { lowest, highest, centre: 0, spread: 1 }, residuals);
  const orders = drawsOfSteps(request).map((draws) => scenarioOrder(paths, draws));
  const hasMean = sources.some(({ parameters }) => parameters.mu !== 0);
  const full = joint?.model.bekk?.isDiagonal === false ? joint : undefined;
  if (full || sources.some(({ parameters }) => parameters.terms)) {
    takeJointSteps(
      full?.model ?? { margins: sources.map(({ parameters }) => ({ parameters, minVariance: Number.MIN_VALUE })) },
      full ?? { margins: sources.map(({ start }) => start), q: new Float64Array(0) },
      request,
      { residuals: sources.map(({ residuals }) => residuals), orders },
      totals,
    );
    return toScenarios(totals, request, hasMean);
  }
  const [means, variances] = [new Float64Array(paths), new Float64Array(paths)];
  for (const [asset, source] of sources.entries())
    takeSteps(source, request.scales[asset], orders, totals[asset], means, variances);
  return toScenarios(totals, request, hasMean);
}

/**
 * From each symbol's summed returns, which are overwritten.
 * @param hasMean Whether the model has estimated one. If not, no price is expected to gain over several bars.
 */
export function toScenarios(
  totals: readonly Float64Array[],
  { count, differences }: ForecastRequest,
  hasMean: boolean,
): ScenarioForecast {
  const isDriftless = count > 1 && !hasMean;
  for (const [asset, own] of totals.entries()) {
    if (differences[asset]) continue;
    boundedExpm1(own, MAX_LOG_MOVE);
    if (isDriftless) removeGain(own);
  }
  return { kind: "scenarios", moves: totals, isDriftless };
}

function takeOneStep(source: PathSource, scale: number, isDifference: boolean, moves: Float64Array): void {
  const { start, residuals, lowest = -UNBOUNDED, highest = UNBOUNDED } = source;
  const step = { lowest, highest, centre: scale * start.mean, spread: scale * Math.sqrt(start.variance) };
  boundedAffine(residuals, step, moves, isDifference ? undefined : MAX_LOG_MOVE);
}

function takeSteps(
  { parameters, start, residuals }: PathSource,
  scales: Float64Array,
  orders: readonly Uint32Array[],
  totals: Float64Array,
  means: Float64Array,
  variances: Float64Array,
): void {
  totals.fill(0);
  means.fill(start.mean);
  variances.fill(start.variance);
  const ceiling = MAX_VARIANCE_GROWTH * start.variance;
  // The sample's chance drift would add up over the steps, so they are centred.
  const drift = mean(residuals);
  for (let step = 0; step < scales.length; step++) {
    const scale = scales[step];
    if (scale === 0) continue;
    const order = orders[step];
    for (let path = 0; path < totals.length; path++) {
      const shock = Math.sqrt(variances[path]) * (residuals[order[path]] - drift);
      const value = means[path] + shock;
      totals[path] += scale * value;
      means[path] = nextMean(parameters, value);
      variances[path] = Math.min(nextVariance(parameters, variances[path], shock), ceiling);
    }
  }
}

const ordersByLength = new Map<number, Uint32Array[]>();

/** One of a series of fixed shuffles, so that every scenario is used once a step and figures do not jitter between bars. */
function scenarioOrder(length: number, index: number): Uint32Array {
  const orders = remembered(ordersByLength, length, () => [Uint32Array.from({ length }, (_, i) => i)]);
  while (orders.length <= index) orders.push(shuffle(orders[0].slice(), orders.length));
  return orders[index];
}
