import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import type { MsfModel } from "./fit-msf.js";
import { advanceBelief, type Belief, observeShock } from "./latent-filter.js";
import { meanAfter } from "./linear-mean.js";

/** Of the next bar. */
export interface MsfState {
  readonly model: MsfModel;
  readonly mean: Float64Array;
  /** For each of the model's draws, the lower triangle of H and the belief about ln g. */
  readonly filters: readonly { readonly h: Float64Array; readonly belief: Belief }[];
}

/** Older bars have left next to no trace in the belief, and each costs a factoring for every draw. */
const BARS_FOR_BELIEF = 250;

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
    const filters = model.draws.map(({ beta, gamma, h0, sigma }) => ({
      h: model.target.map((value) => (1 - beta - gamma + gamma * h0) * value),
      belief: { mean: 0, variance: sigma * sigma },
    }));
    const filter = new MsfFilter({ model, mean: model.mean.intercepts.slice(), filters });
    const { length } = columns[0];
    const row = new Float64Array(columns.length);
    for (let t = 0; t < length; t++) {
      for (let i = 0; i < row.length; i++) row[i] = columns[i][t];
      filter.update(row, t >= length - BARS_FOR_BELIEF);
    }
    return filter;
  }

  update(returns: Float64Array, informsBelief: boolean = true): void {
    const { shock } = this;
    const { model, mean, filters } = this.state;
    const size = mean.length;
    const informs = informsBelief && returns.some((value) => value !== 0);
    for (let i = 0; i < size; i++) shock[i] = returns[i] - mean[i];
    meanAfter(model.mean, returns, mean);
    for (let k = 0; k < filters.length; k++) {
      const { h, belief } = filters[k];
      const { beta, gamma } = model.draws[k];
      if (informs) this.observe(h, belief);
      advanceBelief(model.draws[k], belief);
      for (let i = 0; i < size; i++) {
        for (let j = 0, at = i * size; j <= i; j++, at++)
          h[at] = (1 - beta - gamma) * model.target[at] + beta * shock[i] * shock[j] + gamma * h[at];
      }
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
