import { toCorrelation } from "../../math/matrix/products.js";
import { BekkRecursion } from "../bekk/bekk.js";
import type { DccParameters } from "../correlation/dcc.js";
import { reachesOf } from "../mean/reaches.js";
import { meanAfter } from "../mean/recursion.js";
import type { IsShut, Moments, Steps } from "../steps.js";
import type { ExpectedVariance } from "../volatility/form.js";
import { recursionOf } from "../volatility/forms.js";
import { MAX_VARIANCE_GROWTH } from "../volatility/garch.js";
import { copyOfState, type Dynamics, type EquationState } from "./equation.js";
import { inflowOf } from "./equation-filter.js";
import { type Process, type ProcessState, scaleSymbol } from "./process.js";

/** Each coming bar's expected returns and the variances of their shocks. Yields the same arrays each time, overwritten. */
export function* expectations(
  equations: readonly Dynamics[],
  today: readonly EquationState[],
  isShut: IsShut = () => false,
): Generator<{ means: Float64Array; variances: Float64Array }, never> {
  const states = today.map(copyOfState);
  const [means, variances] = [new Float64Array(states.length), new Float64Array(states.length)];
  let forecasts: ExpectedVariance[] | undefined;
  for (let step = 0; ; step++) {
    for (const [i, state] of states.entries()) [means[i], variances[i]] = [state.mean, state.variance];
    yield { means, variances };
    forecasts ??= equations.map((equation) => recursionOf(equation).forecast(equation));
    const returns = means.map((mean, i) => (isShut(i, step) ? 0 : mean));
    const squares = variances.map((variance, i) => (isShut(i, step) ? Number.NaN : variance));
    for (const [i, equation] of equations.entries()) {
      if (isShut(i, step)) continue;
      const inflow = inflowOf(equation, returns, squares);
      const next = forecasts[i](states[i], inflow.variance);
      states[i].variance = Math.min(next, MAX_VARIANCE_GROWTH * today[i].variance);
      states[i].mean = meanAfter(equation, means[i], 0, inflow.mean);
    }
  }
}

/** The mean and covariance of the returns summed over the steps. A BEKK's are exact; a DCC reverts at the rate a + b. */
export function processMoments(
  process: Process & { readonly joint: Omit<DccParameters, "corrected"> },
  state: ProcessState,
  steps: Steps,
  covariance: Float64Array,
): Moments {
  const equations = process.margins.map(({ parameters }) => parameters);
  const size = equations.length;
  const isShut: IsShut = (asset, step) => steps.scales[asset][step] === 0;
  const reaches = equations.map((_, asset) => reachesOf(equations, asset, steps.scales[asset], isShut));
  const margins = expectations(equations, state.margins, isShut);
  const covariances = shockCovariances(process, state, isShut);
  const mean = new Float64Array(size);
  covariance.fill(0);
  for (let k = 0; k < steps.count; k++) {
    const { means, variances } = margins.next().value;
    const shocks = covariances(variances, k);
    for (let i = 0; i < size; i++) {
      mean[i] += steps.scales[i][k] * means[i];
      for (let j = 0; j <= i; j++) {
        for (const x of reaches[i])
          for (const y of reaches[j])
            covariance[i * size + j] += x.byStep[k] * y.byStep[k] * shocks[x.asset * size + y.asset];
        covariance[j * size + i] = covariance[i * size + j];
      }
    }
  }
  return { mean, covariance };
}

/** To be called for each step in turn. */
function shockCovariances(
  { bekk, joint: { a, b, target } }: Process & { readonly joint: Omit<DccParameters, "corrected"> },
  { margins, q }: ProcessState,
  isShut: IsShut,
): (variances: Float64Array, step: number) => Float64Array {
  const size = margins.length;
  const covariance = q.slice();
  if (bekk) {
    const recursion = new BekkRecursion(bekk, size);
    return (_, step) => {
      if (step === 0) return covariance;
      const before = margins.map((_, i) => covariance[i * (size + 1)]);
      recursion.expect(covariance);
      for (const [i, kept] of before.entries()) {
        const moved = covariance[i * (size + 1)];
        if (isShut(i, step - 1) && moved > 0) scaleSymbol(covariance, size, i, Math.sqrt(kept / moved));
      }
      limitGrowth(covariance, margins);
      return covariance;
    };
  }
  const [near, far] = [q, target].map((matrix) => toCorrelation(matrix, size, new Float64Array(size * size)));
  return (variances, step) => {
    const [volatilities, weight] = [variances.map(Math.sqrt), (a + b) ** step];
    for (let i = 0, k = 0; i < size; i++)
      for (let j = 0; j < size; j++, k++)
        covariance[k] = volatilities[i] * volatilities[j] * (far[k] + weight * (near[k] - far[k]));
    return covariance;
  };
}

export function limitGrowth(covariance: Float64Array, today: readonly EquationState[]): void {
  for (let i = 0; i < today.length; i++) {
    const room = (MAX_VARIANCE_GROWTH * today[i].variance) / covariance[i * (today.length + 1)];
    if (room < 1) scaleSymbol(covariance, today.length, i, Math.sqrt(room));
  }
}

/** Of one equation's coming returns, each times its scale, summed. */
export function seriesMoments(
  equation: Dynamics,
  next: EquationState,
  scales: Float64Array,
): { mean: number; volatility: number } {
  const unit = Float64Array.of(1);
  const { mean, covariance } = processMoments(
    { margins: [{ parameters: equation, minVariance: 0 }], joint: { a: 0, b: 0, target: unit } },
    { margins: [next], q: unit },
    { count: scales.length, scales: [scales] },
    new Float64Array(1),
  );
  return { mean: mean[0], volatility: Math.sqrt(covariance[0]) };
}
