import { addScaled, sumByGroup } from "../../models/influence/groups.js";
import type { JointInfluence, TargetInfluence } from "../../models/influence/joint-influence.js";
import { type JointSlopes, triangleIndex } from "../../models/influence/joint-slopes.js";
import type { JointFilter } from "../../models/joint-filter.js";
import type { Sensitivity } from "../losses/elliptical-losses.js";

/** How estimation error reaches the next bar's profit of a linear book. The arrays hold terms by group. */
export interface BookError {
  readonly expected: number;
  readonly inMean: Float64Array;
  readonly inLogVolatility: Float64Array;
}

interface AssetError {
  readonly inMean: Float64Array | undefined;
  readonly inLogVolatility: Float64Array;
}

/** The delta method for one bar's filter. */
export class BookErrors {
  private readonly assets: (AssetError | undefined)[] = [];

  /**
   * @param isRelative Whether the forecast replays the residuals. An error that is the same on every bar then comes back
   * in them the other way, and only today's departure from it counts.
   */
  constructor(
    private readonly filter: JointFilter,
    private readonly slopes: JointSlopes,
    private readonly influence: JointInfluence,
    private readonly isRelative: boolean,
  ) {}

  /** @param book Amounts per unit of the model's returns. */
  of(book: readonly Sensitivity[]): BookError {
    const { size, state } = this.filter;
    const { a, b, target, level } = this.influence;
    const assets = Int32Array.from(book, ({ asset }) => asset);
    // With these weights the book's variance is wᵀ·Q·w.
    const weights = Float64Array.from(
      book,
      ({ asset, amount }) => amount * Math.sqrt(state.margins[asset].variance / state.q[asset * size + asset]),
    );
    const parts = varianceParts(state.q, size, assets, weights);
    const variance = parts.reduce((total, part) => total + part, 0);
    const [inMean, inLogVolatility] = [new Float64Array(level.length), new Float64Array(level.length)];
    let expected = 0;
    for (const [k, { asset, amount }] of book.entries()) {
      const own = this.ofAsset(asset);
      expected += amount * state.margins[asset].mean;
      addScaled(inLogVolatility, parts[k] / variance, own.inLogVolatility);
      if (own.inMean) addScaled(inMean, amount, own.inMean);
    }
    for (const [errors, qSlope] of [
      [a, this.slopes.qByA],
      [b, this.slopes.qByB],
    ]) {
      if (!errors || !qSlope) continue;
      // Scaling Q to a unit diagonal takes back what the diagonal gains.
      let slope = triangleForm(qSlope, assets, weights);
      for (const [k, i] of assets.entries()) slope -= (parts[k] * qSlope[triangleIndex(i, i)]) / state.q[i * size + i];
      addScaled(inLogVolatility, slope / (2 * variance), errors);
    }
    if (target && book.length > 1) this.addTargetError(inLogVolatility, target, assets, weights, variance);
    return { expected, inMean, inLogVolatility };
  }

  /**
   * The target errs by (1 − b) / (1 − a − b) times the mean surprise in the residuals' products, and Q takes on the
   * inverse share of that. So Q errs as a sample correlation of independent residuals would.
   */
  private addTargetError(
    total: Float64Array,
    { correlation, residuals, squares }: TargetInfluence,
    assets: Int32Array,
    weights: Float64Array,
    variance: number,
  ): void {
    const parts = varianceParts(correlation, this.filter.size, assets, weights);
    const usual = parts.reduce((all, part) => all + part, 0);
    const profits = new Float64Array(residuals[0].length);
    const factor = (1 / variance - (this.isRelative ? 1 / usual : 0)) / (2 * profits.length);
    for (const [k, asset] of assets.entries()) {
      addScaled(profits, weights[k], residuals[asset]);
      addScaled(total, -factor * parts[k], squares[asset]);
    }
    for (let t = 0; t < profits.length; t++) profits[t] *= profits[t];
    addScaled(total, factor, sumByGroup(profits));
  }

  private ofAsset(asset: number): AssetError {
    const known = this.assets[asset];
    if (known) return known;
    const { dynamics, level, drift } = this.influence.margins[asset];
    const slopes = this.slopes.margins[asset];
    const { variance } = this.filter.state.margins[asset];
    const inLogVolatility = new Float64Array(level.length);
    const inMean = dynamics[0]?.index === 0 ? new Float64Array(level.length) : undefined;
    for (const { index, errors } of dynamics) {
      addScaled(inLogVolatility, slopes.variance[index] / (2 * variance), errors);
      if (inMean) addScaled(inMean, slopes.mean[index], errors);
    }
    if (this.isRelative) addScaled(inLogVolatility, -1, level);
    if (this.isRelative && inMean) addScaled(inMean, -Math.sqrt(variance), drift);
    this.assets[asset] = { inMean, inLogVolatility };
    return { inMean, inLogVolatility };
  }
}

/** wₖ·(M·w)ₖ, which add up to wᵀ·M·w. */
function varianceParts(matrix: Float64Array, size: number, assets: Int32Array, weights: Float64Array): Float64Array {
  const parts = new Float64Array(assets.length);
  for (let k = 0; k < assets.length; k++) {
    const row = assets[k] * size;
    let total = 0;
    for (let m = 0; m < assets.length; m++) total += matrix[row + assets[m]] * weights[m];
    parts[k] = weights[k] * total;
  }
  return parts;
}

/** wᵀ·M·w for a symmetric M that is kept as a triangle. */
function triangleForm(triangle: Float64Array, assets: Int32Array, weights: Float64Array): number {
  let total = 0;
  for (let k = 0; k < assets.length; k++) {
    const i = assets[k];
    let row = (weights[k] * triangle[triangleIndex(i, i)]) / 2;
    for (let m = 0; m < k; m++) {
      const j = assets[m];
      row += weights[m] * triangle[i > j ? triangleIndex(i, j) : triangleIndex(j, i)];
    }
    total += 2 * weights[k] * row;
  }
  return total;
}
