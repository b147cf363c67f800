import { toCorrelation } from "../math/matrix/products.js";
import { processMoments } from "./dynamics/forecast.js";
import { isExtended } from "./dynamics/process.js";
import type { JointFilter } from "./joint-filter.js";
import { forecastVariances, nextMean } from "./volatility/garch.js";

/** The bars ahead: each symbol's return on each is its scale times the model's return. */
export interface Steps {
  readonly count: number;
  /** `count` entries for each symbol. */
  readonly scales: readonly Float64Array[];
}

export interface Moments {
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
}

export function unitSteps(symbols: number, count: number): Steps {
  return { count, scales: new Array<Float64Array>(symbols).fill(new Float64Array(count).fill(1)) };
}

/**
 * The mean and covariance of the returns summed over the steps. Correlations revert to their target at the rate a + b
 * (Engle and Sheppard's approximation).
 */
export function forecastMoments(
  filter: JointFilter,
  steps: Steps,
  covariance: Float64Array = new Float64Array(filter.size ** 2),
): Moments {
  const { size, state } = filter;
  if (isExtended(state.model)) return processMoments(state.model, state, steps, covariance);
  const { a, b, target } = state.model.joint;
  const mean = new Float64Array(size);
  const loadings = state.model.margins.map(({ parameters }, i) => {
    const scales = steps.scales[i];
    for (let k = 0, next = state.margins[i].mean; k < steps.count; k++, next = nextMean(parameters, next)) {
      mean[i] += scales[k] * next;
    }
    // A shock moves its own bar and, through phi, every later one.
    const loading = forecastVariances(parameters, state.margins[i], steps.count);
    for (let k = steps.count - 1, reach = 0; k >= 0; k--) {
      reach = scales[k] + parameters.phi * reach;
      loading[k] = reach * Math.sqrt(loading[k]);
    }
    return loading;
  });

  const near = filter.correlation();
  const far = steps.count > 1 ? toCorrelation(target, size, covariance) : near;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const level = far[i * size + j];
      let total = 0;
      for (let k = 0, gap = near[i * size + j] - level; k < steps.count; k++, gap *= a + b) {
        total += loadings[i][k] * loadings[j][k] * (level + gap);
      }
      covariance[i * size + j] = total;
      covariance[j * size + i] = total;
    }
  }
  return { mean, covariance };
}
