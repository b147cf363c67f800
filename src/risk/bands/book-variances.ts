import { Resident } from "../../math/kernels/heap.js";
import { STACK_DEPTH, stackedProducts } from "../../math/kernels/sparse-forms.js";
import { remembered } from "../../math/remembered.js";
import { type JointSlopes, triangleIndex } from "../../models/influence/joint-slopes.js";
import type { JointFilter } from "../../models/joint/joint-filter.js";
import type { Buffers } from "../buffers.js";

/** A linear book's variance on the next bar, and what it rests on. The arrays are by position, until the next book. */
export interface BookVariance {
  readonly expected: number;
  /** wᵀ·Q·w. */
  readonly variance: number;
  readonly weights: Float64Array;
  /** wₖ·(Q·w)ₖ over the variance, which add up to 1. */
  readonly shares: Float64Array;
  /** wₖ·(R·w)ₖ under the target's correlation R. */
  readonly targetParts: Float64Array;
  /** The derivatives of the log volatility in the DCC's a and b. */
  readonly byA: number;
  readonly byB: number;
}

/** The layers of the stack. */
const [Q, TARGET, BY_A, BY_B] = [0, 1, 2, 3];

/** Valid until the filter's next update. */
export class BookVariances {
  private readonly stack: Resident;
  /** By asset: what turns an amount into its weight. */
  private readonly scales: Float64Array;
  /** By a book's number of positions. */
  private readonly scratch = new Map<number, Float64Array[]>();

  constructor(
    private readonly filter: JointFilter,
    { qByA, qByB }: JointSlopes,
    target: Float64Array | undefined,
    buffer: Buffers,
  ) {
    const { size, state } = filter;
    const stack = buffer("stack", STACK_DEPTH * qByA.length);
    for (let i = 0, k = 0; i < size; i++) {
      for (let j = 0; j <= i; j++, k++) {
        stack[STACK_DEPTH * k + Q] = state.q[i * size + j];
        stack[STACK_DEPTH * k + TARGET] = target ? target[i * size + j] : 0;
        stack[STACK_DEPTH * k + BY_A] = qByA[k];
        stack[STACK_DEPTH * k + BY_B] = qByB[k];
      }
    }
    this.stack = new Resident(stack);
    this.scales = Float64Array.from(state.margins, ({ variance }, i) => Math.sqrt(variance / state.q[i * size + i]));
  }

  of(assets: readonly number[], amounts: readonly number[]): BookVariance {
    const count = assets.length;
    const { margins } = this.filter.state;
    const [weights, shares, targetParts] = remembered(this.scratch, count, () =>
      Array.from({ length: 3 }, () => new Float64Array(count)),
    );
    let expected = 0;
    for (let k = 0; k < count; k++) {
      weights[k] = amounts[k] * this.scales[assets[k]];
      expected += amounts[k] * margins[assets[k]].mean;
    }
    const products = stackedProducts(this.stack, { indexes: assets, weights });
    let variance = 0;
    for (let k = 0; k < count; k++) {
      shares[k] = weights[k] * products[STACK_DEPTH * k + Q];
      targetParts[k] = weights[k] * products[STACK_DEPTH * k + TARGET];
      variance += shares[k];
    }
    const stack = this.stack.values;
    const slope = (layer: number): number => {
      let total = 0;
      for (let k = 0; k < count; k++) {
        const own = STACK_DEPTH * triangleIndex(assets[k], assets[k]);
        // Scaling Q to a unit diagonal takes back what the diagonal gains.
        total += weights[k] * products[STACK_DEPTH * k + layer] - (shares[k] * stack[own + layer]) / stack[own + Q];
      }
      return total / (2 * variance);
    };
    const [byA, byB] = [slope(BY_A), slope(BY_B)];
    for (let k = 0; k < count; k++) shares[k] /= variance;
    return { expected, variance, weights, shares, targetParts, byA, byB };
  }
}
