import { boundedExpm1 } from "../../math/kernels/elementwise.js";
import { clamp, mean } from "../../math/moments.js";
import { Random } from "../../math/random.js";
import type { Dynamics, EquationState } from "../../models/dynamics/equation.js";
import { MAX_VARIANCE_GROWTH } from "../../models/dynamics/forecast.js";
import type { JointState } from "../../models/joint-filter.js";
import { nextMean, nextVariance } from "../../models/volatility/garch.js";
import type { Outlook, ScenarioForecast } from "../forecast.js";
import { takeJointSteps } from "./extended-paths.js";

/** One symbol's dynamics, and its residual in each scenario. */
export interface PathSource {
  readonly parameters: Dynamics;
  readonly start: EquationState;
  readonly residuals: Float64Array;
}

/** A simulated variance can feed on itself, so no scenario moves a price by more than a factor of ten. */
const MAX_LOG_MOVE = Math.LN10;

/**
 * Runs each symbol's recursion along one path for each scenario. A path starts with its own scenario's residuals and
 * goes on with those of others, the same for every symbol, which keeps their dependence.
 * @param joint The filter that the sources come from, if there is one: a full BEKK needs more than their own states.
 */
export function simulatePaths(
  sources: readonly PathSource[],
  outlook: Outlook,
  out: Float64Array,
  joint?: JointState,
): ScenarioForecast {
  const paths = sources[0].residuals.length;
  const full = joint?.model.bekk?.isDiagonal === false ? joint : undefined;
  if (outlook.count > 1 && (full || sources.some(({ parameters }) => parameters.terms))) {
    const totals = sources.map((_, asset) => out.subarray(asset * paths, (asset + 1) * paths));
    const orders = Array.from({ length: outlook.count }, (_, step) => scenarioOrder(paths, step));
    takeJointSteps(
      full?.model ?? { margins: sources.map(({ parameters }) => ({ parameters, minVariance: Number.MIN_VALUE })) },
      full ?? { margins: sources.map(({ start }) => start), q: new Float64Array(0) },
      outlook,
      { residuals: sources.map(({ residuals }) => residuals), orders },
      totals,
    );
    return toScenarios(totals, outlook);
  }
  const work = new Float64Array(outlook.count > 1 ? 2 * paths : 0);
  const moves = sources.map((source, asset) => {
    const totals = out.subarray(asset * paths, (asset + 1) * paths);
    if (outlook.count === 1) takeOneStep(source, outlook.scales[asset][0], totals);
    else takeSteps(source, outlook.scales[asset], totals, work.subarray(0, paths), work.subarray(paths));
    if (!outlook.differences[asset]) toSimpleReturns(totals);
    return totals;
  });
  return { kind: "scenarios", moves };
}

/** From each symbol's summed returns, which are overwritten. */
export function toScenarios(totals: readonly Float64Array[], { differences }: Outlook): ScenarioForecast {
  for (const [asset, own] of totals.entries()) if (!differences[asset]) toSimpleReturns(own);
  return { kind: "scenarios", moves: totals };
}

export function toSimpleReturn(logReturn: number): number {
  return Math.expm1(clamp(logReturn, -MAX_LOG_MOVE, MAX_LOG_MOVE));
}

function toSimpleReturns(logReturns: Float64Array): void {
  boundedExpm1(logReturns, MAX_LOG_MOVE);
}

function takeOneStep({ start, residuals }: PathSource, scale: number, totals: Float64Array): void {
  const [centre, spread] = [scale * start.mean, scale * Math.sqrt(start.variance)];
  for (let path = 0; path < totals.length; path++) totals[path] = centre + spread * residuals[path];
}

function takeSteps(
  { parameters, start, residuals }: PathSource,
  scales: Float64Array,
  totals: Float64Array,
  means: Float64Array,
  variances: Float64Array,
): void {
  totals.fill(0);
  means.fill(start.mean);
  variances.fill(start.variance);
  const ceiling = MAX_VARIANCE_GROWTH * start.variance;
  // The sample's chance drift would add up over the steps, so all but the first are centred.
  const drift = mean(residuals);
  for (let step = 0; step < scales.length; step++) {
    const scale = scales[step];
    if (scale === 0) continue;
    const order = scenarioOrder(totals.length, step);
    const centre = step === 0 ? 0 : drift;
    for (let path = 0; path < totals.length; path++) {
      const shock = Math.sqrt(variances[path]) * (residuals[order[path]] - centre);
      const value = means[path] + shock;
      totals[path] += scale * value;
      means[path] = nextMean(parameters, value);
      variances[path] = Math.min(nextVariance(parameters, variances[path], shock), ceiling);
    }
  }
}

const ordersByLength = new Map<number, Uint32Array[]>();

/** A fixed shuffle for each step, so that every scenario is used once a step and figures do not jitter between bars. */
function scenarioOrder(length: number, step: number): Uint32Array {
  const orders = ordersByLength.get(length) ?? [Uint32Array.from({ length }, (_, i) => i)];
  ordersByLength.set(length, orders);
  while (orders.length <= step) {
    const order = orders[0].slice();
    const random = new Random(orders.length);
    for (let i = length - 1; i > 0; i--) {
      const j = random.index(i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    orders.push(order);
  }
  return orders[step];
}
