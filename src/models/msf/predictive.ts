import { cholesky } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import { addCombination, addScaled } from "../../math/matrix/vectors.js";
import { normalColumn } from "../../math/sampling/fixed-draws.js";
import { goldenPoint } from "../../math/sampling/golden-sequence.js";
import { drawsOfSteps } from "../draw-order.js";
import type { Steps } from "../steps.js";
import type { MsfState } from "./msf-filter.js";

/** A path's own shocks drive its H for this many bars. Older ones are replaced by their mean square over the paths. */
const OWN_SHOCKS = 10;
/** A simulated variance can feed on itself through g, and overflow over a long horizon. */
const MAX_LOG_G = Math.log(1e3);

/** For each series, its value on each path. */
type Block = Float64Array[];

/** Each series' summed returns on `paths` paths, which are shared evenly among the posterior's draws. */
export function simulateMsf(state: MsfState, steps: Steps, paths: number, out: Float64Array): Float64Array[] {
  const totals = Array.from(state.mean, (_, i) => out.subarray(i * paths, (i + 1) * paths).fill(0));
  const edge = (draw: number): number => Math.floor((draw * paths) / state.filters.length);
  for (let draw = 0; draw < state.filters.length; draw++) {
    const noise = (column: number, draws: number): Float64Array =>
      normalColumn(paths, column).subarray(edge(draw) + Math.floor(goldenPoint(draws) * paths));
    const own = totals.map((total) => total.subarray(edge(draw), edge(draw + 1)));
    simulateDraw(state, draw, steps, noise, own);
  }
  return totals;
}

/**
 * A path's H is a matrix that all paths share plus Σ beta·gammaᵃᵍᵉ·e·eᵀ over its own shocks. A normal draw with that
 * covariance is one from the shared matrix plus a normal multiple of each past shock, so no path needs a factoring.
 */
function simulateDraw(
  { model, mean, filters }: MsfState,
  draw: number,
  steps: Steps,
  noise: (column: number, draws: number) => Float64Array,
  totals: Block,
): void {
  const { count, scales } = steps;
  const { phi, sigma, beta, gamma } = model.draws[draw];
  const { h, belief } = filters[draw];
  const [size, width] = [mean.length, totals[0].length];
  const shared = h.slice();
  const lower = new Float64Array(h.length);
  const logG = new Float64Array(width).fill(belief.mean);
  const roots = new Float64Array(width);
  const recent: Block[] = [];
  let returns: Block | undefined;
  for (const [step, draws] of drawsOfSteps(steps).entries()) {
    if (scales.every((own) => own[step] === 0)) continue;
    if (returns) for (let p = 0; p < width; p++) logG[p] *= phi;
    // Today's g lasts for much of a path, so it always takes the first set of draws, and no later step does.
    if (returns) addScaled(logG, sigma, noise(0, draws || count));
    else addScaled(logG, Math.sqrt(belief.variance), noise(0, 0));
    for (let p = 0; p < width; p++) roots[p] = Math.exp(Math.min(logG[p], MAX_LOG_G) / 2);
    const fresh = totals.map((_, i) => noise(1 + OWN_SHOCKS + i, draws));
    const echoes = recent.map((_, age) => noise(1 + age, draws));
    cholesky(shared, size, lower);
    const shocks = emptyBlock(size, width).map((shock, i) => {
      addCombination(shock, lower.subarray(i * size), fresh.slice(0, i + 1));
      for (let age = 0; age < recent.length; age++) {
        const [weight, echo, past] = [Math.sqrt(beta * gamma ** age), echoes[age], recent[age][i]];
        for (let p = 0; p < width; p++) shock[p] += weight * echo[p] * past[p];
      }
      for (let p = 0; p < width; p++) shock[p] *= roots[p];
      return shock;
    });
    const last: Block | undefined = returns;
    returns = emptyBlock(size, width).map((values, i) => {
      const { intercepts, slopes } = model.mean;
      const level = last ? intercepts[i] : mean[i];
      for (let p = 0, shock = shocks[i]; p < width; p++) values[p] = shock[p] + level;
      if (last && slopes) addCombination(values, slopes.subarray(i * size), last);
      addScaled(totals[i], scales[i][step], values);
      return values;
    });

    recent.unshift(shocks);
    const oldest = recent.length > OWN_SHOCKS ? recent.pop() : undefined;
    const weight = (beta * gamma ** OWN_SHOCKS) / width;
    for (let i = 0; i < size; i++) {
      for (let j = 0, at = i * size; j <= i; j++, at++) {
        shared[at] = (1 - beta - gamma) * model.target[at] + gamma * shared[at];
        if (oldest) shared[at] += weight * dot(oldest[i], 0, oldest[j], 0, width);
      }
    }
  }
}

/** On one buffer, as an array for each series would take longer to allocate than to fill. */
function emptyBlock(size: number, width: number): Block {
  const whole = new Float64Array(size * width);
  return Array.from({ length: size }, (_, i) => whole.subarray(i * width, (i + 1) * width));
}
