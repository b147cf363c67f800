import { clamp, mean } from "../../math/moments.js";
import { Random } from "../../math/random.js";
import { type GarchParameters, type GarchState, nextMean, nextVariance } from "../../models/volatility/garch.js";
import type { Outlook, ScenarioForecast } from "../forecast.js";

/** One symbol's dynamics, and its residual in each scenario. */
export interface PathSource {
  readonly parameters: GarchParameters;
  readonly start: GarchState;
  readonly residuals: Float64Array;
}

/** A simulated variance can feed on itself, so no scenario moves a price by more than a factor of ten. */
const MAX_LOG_MOVE = Math.LN10;
const MAX_VARIANCE_GROWTH = 1e4;

/**
 * Runs each symbol's recursion along one path for each scenario. A path starts with its own scenario's residuals and
 * goes on with those of others, the same for every symbol, which keeps their dependence.
 */
export function simulatePaths(sources: readonly PathSource[], outlook: Outlook, out: Float64Array): ScenarioForecast {
  const paths = sources[0].residuals.length;
  const means = new Float64Array(paths);
  const variances = new Float64Array(paths);
  const moves = sources.map(({ parameters, start, residuals }, asset) => {
    const totals = out.subarray(asset * paths, (asset + 1) * paths).fill(0);
    means.fill(start.mean);
    variances.fill(start.variance);
    // The sample's chance drift would add up over the steps, so all but the first are centred.
    const drift = outlook.count > 1 ? mean(residuals) : 0;
    for (let step = 0; step < outlook.count; step++) {
      const scale = outlook.scales[asset][step];
      if (scale === 0) continue;
      const order = scenarioOrder(paths, step);
      const centre = step === 0 ? 0 : drift;
      for (let path = 0; path < paths; path++) {
        const shock = Math.sqrt(variances[path]) * (residuals[order[path]] - centre);
        const value = means[path] + shock;
        totals[path] += scale * value;
        means[path] = nextMean(parameters, value);
        variances[path] = Math.min(
          nextVariance(parameters, variances[path], shock),
          MAX_VARIANCE_GROWTH * start.variance,
        );
      }
    }
    if (!outlook.differences[asset])
      for (let path = 0; path < paths; path++) totals[path] = toSimpleReturn(totals[path]);
    return totals;
  });
  return { kind: "scenarios", moves };
}

export function toSimpleReturn(logReturn: number): number {
  return Math.expm1(clamp(logReturn, -MAX_LOG_MOVE, MAX_LOG_MOVE));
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
