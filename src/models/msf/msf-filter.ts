import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import type { MsfModel } from "./fit-msf.js";
import { advanceBelief, type Belief, observeShock } from "./latent-filter.js";
import { meanAfter, shocksOf } from "./linear-mean.js";
import type { MsfParameters } from "./parameters.js";

/** Of the next bar. */
export interface MsfState {
  readonly model: MsfModel;
  readonly mean: Float64Array;
  /** For each of the model's draws, the lower triangle of H and the belief about ln g. */
  readonly filters: readonly { readonly h: Float64Array; readonly belief: Belief }[];
}

/** Each bar that informs the belief costs a factoring for every draw, so those that leave less trace are passed over. */
const LEAST_TRACE = 1e-4;
const MAX_BARS_FOR_BELIEF = 250;

export class MsfFilter {
  private readonly shock: Float64Array;
  private readonly white: Float64Array;
  private readonly lower: Float64Array;

  constructor(readonly state: MsfState) {
    this.shock = new Float64Array(state.mean.length);
    this.white = new Float64Array(state.mean.length);
    this.lower = new Float64Array(state.mean.length ** 2);
  }

  /** At the end of the given returns. */
  static after(model: MsfModel, columns: readonly Float64Array[]): MsfFilter {
    const shocks = shocksOf(columns, model.mean);
    const { length } = shocks[0];
    const firstInforming = model.draws.map(({ phi }) =>
      Math.max(0, length - Math.min(MAX_BARS_FOR_BELIEF, Math.ceil(Math.log(LEAST_TRACE) / Math.log(Math.abs(phi))))),
    );
    const filters = model.draws.map((draw, k) => ({
      h: covarianceAfter(draw, model.target, shocks, firstInforming[k]),
      belief: {
        mean: 0,
        variance: (draw.sigma ** 2 * (1 - draw.phi ** (2 * firstInforming[k] + 2))) / (1 - draw.phi ** 2),
      },
    }));
    const filter = new MsfFilter({ model, mean: new Float64Array(shocks.length), filters });
    for (let t = Math.min(...firstInforming); t < length; t++) {
      for (let i = 0; i < shocks.length; i++) filter.shock[i] = shocks[i][t];
      const hasMoved = columns.some((column) => column[t] !== 0);
      for (let k = 0; k < filters.length; k++) if (t >= firstInforming[k]) filter.advance(k, hasMoved);
    }
    meanAfter(
      model.mean,
      Float64Array.from(columns, (column) => column[length - 1]),
      filter.state.mean,
    );
    return filter;
  }

  update(returns: Float64Array): void {
    const { model, mean, filters } = this.state;
    const hasMoved = returns.some((value) => value !== 0);
    for (let i = 0; i < mean.length; i++) this.shock[i] = returns[i] - mean[i];
    meanAfter(model.mean, returns, mean);
    for (let k = 0; k < filters.length; k++) this.advance(k, hasMoved);
  }

  private advance(draw: number, informsBelief: boolean): void {
    const { shock } = this;
    const { model, filters } = this.state;
    const { h, belief } = filters[draw];
    const { beta, gamma } = model.draws[draw];
    if (informsBelief) this.observe(h, belief);
    advanceBelief(model.draws[draw], belief);
    for (let i = 0; i < shock.length; i++) {
      for (let j = 0, at = i * shock.length; j <= i; j++, at++)
        h[at] = (1 - beta - gamma) * model.target[at] + beta * shock[i] * shock[j] + gamma * h[at];
    }
  }

  private observe(h: Float64Array, belief: Belief): void {
    const { shock, white, lower } = this;
    const size = shock.length;
    cholesky(h, size, lower);
    let rank = 0;
    for (let i = 0; i < size; i++) {
      white[i] = shock[i];
      if (lower[i * size + i] > 0) rank++;
    }
    solveLower(lower, size, white);
    observeShock(belief, dot(white, 0, white, 0, size), rank);
  }
}

/** The lower triangle of H after the first `bars` shocks. */
function covarianceAfter(
  { beta, gamma, h0 }: MsfParameters,
  target: Float64Array,
  shocks: readonly Float64Array[],
  bars: number,
): Float64Array {
  const h = new Float64Array(target.length);
  for (let i = 0; i < shocks.length; i++) {
    for (let j = 0, at = i * shocks.length; j <= i; j++, at++) {
      const [level, first, second] = [(1 - beta - gamma) * target[at], shocks[i], shocks[j]];
      let entry = level + gamma * h0 * target[at];
      for (let t = 0; t < bars; t++) entry = level + beta * first[t] * second[t] + gamma * entry;
      h[at] = entry;
    }
  }
  return h;
}
