import { scaleBothSides } from "../../math/kernels/elementwise.js";
import { crossProducts, toCorrelation } from "../../math/matrix/products.js";
import { processMoments } from "../dynamics/forecast.js";
import { isExtended } from "../dynamics/process.js";
import type { Moments, Steps } from "../steps.js";
import { forecastVariances, nextMean } from "../volatility/garch.js";
import type { JointFilter } from "./joint-filter.js";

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
  const mean = new Float64Array(size);
  const loadings = state.model.margins.map(({ parameters }, i) => {
    const scales = steps.scales[i];
    // As in the filter, a symbol's mean and variance move on only past the bars in which it is open.
    let open = 0;
    for (let k = 0, next = state.margins[i].mean; k < steps.count; k++) {
      if (scales[k] === 0) continue;
      mean[i] += scales[k] * next;
      next = nextMean(parameters, next);
      open++;
    }
    // A shock moves its own bar and, through phi, every later one.
    const loading = forecastVariances(parameters, state.margins[i], steps.count);
    for (let k = steps.count - 1, reach = 0; k >= 0; k--) {
      if (scales[k] === 0) {
        loading[k] = 0;
        continue;
      }
      reach = scales[k] + parameters.phi * reach;
      loading[k] = reach * Math.sqrt(loading[--open]);
    }
    return loading;
  });

  if (steps.count > 1) return { mean, covariance: sumOverSteps(filter, loadings, covariance) };
  const scales = filter.correlationScales().map((scale, i) => scale * loadings[i][0]);
  scaleBothSides(state.q, scales, covariance);
  for (let i = 0; i < size; i++) covariance[i * size + i] = loadings[i][0] ** 2;
  return { mean, covariance };
}

/** Σₖ lᵢₖ·lⱼₖ·(far + (a + b)ᵏ·(near − far)), which is two matrix products. */
function sumOverSteps(filter: JointFilter, loadings: readonly Float64Array[], out: Float64Array): Float64Array {
  const { a, b, target } = filter.state.model.joint;
  const fading = loadings[0].map((_, k) => (a + b) ** (k / 2));
  const whole = crossProducts(loadings);
  const faded = crossProducts(loadings.map((own) => own.map((loading, k) => loading * fading[k])));
  const near = filter.correlation();
  const far = toCorrelation(target, filter.size, out);
  for (let k = 0; k < out.length; k++) out[k] = whole[k] * far[k] + faded[k] * (near[k] - far[k]);
  return out;
}
