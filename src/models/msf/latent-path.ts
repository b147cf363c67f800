import { clamp } from "../../math/moments.js";
import type { Random } from "../../math/sampling/random.js";
import type { MsfParameters } from "./parameters.js";
import type { ShockForms } from "./shock-forms.js";

const MAX_NEWTON_STEPS = 20;
const NEWTON_TOLERANCE = 0.1;
const MAX_NEWTON_MOVE = 2;

/**
 * The law of the path x = ln g given the parameters and the shocks, with a normal approximation about its mode.
 * The approximation only shapes proposals, so its error costs acceptances and not exactness.
 */
export class LatentPath {
  readonly mode: Float64Array;
  /** The approximation's precision is L·D·Lᵀ, with these pivots in D and these entries below L's unit diagonal. */
  private readonly pivots: Float64Array;
  private readonly below: Float64Array;
  /** ln |∂x / ∂w| of `colour`. */
  readonly logJacobian: number;

  constructor(
    readonly parameters: MsfParameters,
    readonly forms: ShockForms,
  ) {
    const { length } = forms.squares;
    this.mode = new Float64Array(length);
    this.pivots = new Float64Array(length);
    this.below = new Float64Array(length);
    const work = new Float64Array(length);
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) if (this.newtonStep(work) < NEWTON_TOLERANCE) break;
    let total = 0;
    for (let t = 0; t < length; t++) total += Math.log(this.pivots[t]);
    this.logJacobian = -total / 2;
  }

  /** Of the shocks and the path together, up to a constant. */
  logDensity(x: Float64Array): number {
    const { phi, sigma } = this.parameters;
    const { squares, dimensions, logDeterminant } = this.forms;
    const precision = sigma ** -2;
    let total = logDeterminant;
    for (let t = 0, last = 0; t < x.length; last = x[t++]) {
      total += precision * (x[t] - phi * last) ** 2 + dimensions[t] * x[t] + squares[t] * Math.exp(-x[t]);
    }
    return -total / 2 - x.length * Math.log(sigma);
  }

  /** Coordinates that are standard normal under the approximation. */
  whiten(x: Float64Array): Float64Array {
    const { mode, pivots, below } = this;
    const w = new Float64Array(x.length);
    for (let t = x.length - 1, later = 0; t >= 0; t--) {
      w[t] = Math.sqrt(pivots[t]) * (x[t] - mode[t] + below[t] * later);
      later = x[t] - mode[t];
    }
    return w;
  }

  /** The inverse of `whiten`. */
  colour(w: Float64Array): Float64Array {
    const { mode, pivots, below } = this;
    const x = new Float64Array(w.length);
    for (let t = w.length - 1, later = 0; t >= 0; t--) {
      later = w[t] / Math.sqrt(pivots[t]) - below[t] * later;
      x[t] = mode[t] + later;
    }
    return x;
  }

  /** A Metropolis step for each bar in turn, in place. Returns the share that were accepted. */
  sweep(x: Float64Array, random: Random): number {
    const { phi, sigma } = this.parameters;
    const { squares, dimensions } = this.forms;
    const precision = sigma ** -2;
    let accepted = 0;
    for (let t = 0; t < x.length; t++) {
      const isLast = t === x.length - 1;
      const stiffness = precision * (isLast ? 1 : 1 + phi * phi);
      const pull = precision * phi * ((t === 0 ? 0 : x[t - 1]) + (isLast ? 0 : x[t + 1])) - dimensions[t] / 2;
      const step = (7 * (random.uniform() - 0.5)) / Math.sqrt(stiffness + dimensions[t] / 2);
      const gain =
        step * (pull - stiffness * (x[t] + step / 2)) - (squares[t] / 2) * (Math.exp(-x[t] - step) - Math.exp(-x[t]));
      if (gain >= 0 || random.uniform() < Math.exp(gain)) {
        x[t] += step;
        accepted++;
      }
    }
    return accepted / x.length;
  }

  /** Returns the size of its largest move. */
  private newtonStep(work: Float64Array): number {
    const { mode, pivots, below } = this;
    const { phi, sigma } = this.parameters;
    const { squares, dimensions } = this.forms;
    const precision = sigma ** -2;
    const link = -phi * precision;
    const last = mode.length - 1;
    for (let t = 0, carry = 0; t <= last; carry = below[t++]) {
      const stiffness = precision * (t === last ? 1 : 1 + phi * phi);
      const curvature = (squares[t] * Math.exp(-mode[t])) / 2;
      const neighbours = (t === 0 ? 0 : mode[t - 1]) + (t === last ? 0 : mode[t + 1]);
      const slope = curvature - dimensions[t] / 2 - stiffness * mode[t] - link * neighbours;
      pivots[t] = stiffness + curvature - carry * link;
      below[t] = link / pivots[t];
      work[t] = t === 0 ? slope : slope - carry * work[t - 1];
    }
    let largest = 0;
    for (let t = last, move = 0; t >= 0; t--) {
      move = work[t] / pivots[t] - below[t] * move;
      mode[t] += clamp(move, -MAX_NEWTON_MOVE, MAX_NEWTON_MOVE);
      largest = Math.max(largest, Math.abs(move));
    }
    return largest;
  }
}
