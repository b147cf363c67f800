import { combineRows } from "../../math/kernels/combinations.js";
import { Resident } from "../../math/kernels/heap.js";
import { sum } from "../../math/moments.js";
import { addCombination, addScaled, sumByGroup } from "../../models/influence/groups.js";
import type { JointInfluence, TargetInfluence } from "../../models/influence/joint-influence.js";
import { type JointSlopes, triangleIndex } from "../../models/influence/joint-slopes.js";
import { DYNAMICS } from "../../models/influence/margin-slopes.js";
import type { JointFilter } from "../../models/joint-filter.js";

/** How estimation error reaches the next bar's profit of a linear book. The arrays hold terms by group, until the next book. */
export interface BookError {
  readonly expected: number;
  readonly inMean: Float64Array;
  readonly inLogVolatility: Float64Array;
}

export interface ErrorModel {
  /** Whether the errors' covariance with that of a book's own quantile is to be counted too. */
  readonly hasCrossTerms: boolean;
  /** @param amounts Of each of the assets, per unit of the model's return. */
  of(assets: readonly number[], amounts: readonly number[]): BookError;
}

/** The delta method for one bar's filter of a large universe. */
export class BookErrors implements ErrorModel {
  readonly hasCrossTerms = false;
  /** By asset. */
  private readonly inLogVolatilities: readonly Float64Array[];
  /** By asset, or empty where no mean is estimated. */
  private readonly inMeans: readonly Float64Array[];
  private readonly inLogVolatility: Float64Array;
  private readonly inMean: Float64Array;
  private readonly pastResiduals: readonly Resident[];
  private readonly profits: Float64Array;

  /**
   * @param isRelative Whether the forecast replays the residuals. An error that is the same on every bar then comes back
   * in them the other way, and only today's departure from it counts.
   * @param buffer Gives an array that is reused from bar to bar.
   */
  constructor(
    private readonly filter: JointFilter,
    private readonly slopes: JointSlopes,
    private readonly influence: JointInfluence,
    private readonly isRelative: boolean,
    buffer: (key: string, length: number) => Float64Array,
  ) {
    const { margins, level, target } = influence;
    const groups = level.length;
    const byAsset = (key: string, add: (total: Float64Array, asset: number) => void): Float64Array[] => {
      const all = buffer(key, margins.length * groups).fill(0);
      return margins.map((_, asset) => {
        const own = all.subarray(asset * groups, (asset + 1) * groups);
        add(own, asset);
        return own;
      });
    };
    const hasMean = margins[0].indexes.includes(DYNAMICS.indexOf("mu"));
    this.inLogVolatilities = byAsset("volatility errors", (total, asset) => this.addVolatilityError(total, asset));
    this.inMeans = hasMean ? byAsset("mean errors", (total, asset) => this.addMeanError(total, asset)) : [];
    this.inLogVolatility = buffer("book's volatility errors", groups);
    this.inMean = buffer("book's mean errors", groups);
    this.pastResiduals = target?.residuals.map((own) => new Resident(own)) ?? [];
    this.profits = buffer("book's past profits", target?.residuals[0].length ?? 0);
  }

  of(assets: readonly number[], amounts: readonly number[]): BookError {
    const { size, state } = this.filter;
    const { a, b, target } = this.influence;
    // With these weights the book's variance is wᵀ·Q·w.
    const weights = assets.map((i, k) => amounts[k] * Math.sqrt(state.margins[i].variance / state.q[i * size + i]));
    const parts = varianceParts(state.q, size, assets, weights);
    const variance = sum(parts);
    const inMean = this.inMean.fill(0);
    if (this.inMeans.length > 0) addCombination(inMean, amounts, picked(this.inMeans, assets));
    const inLogVolatility = this.inLogVolatility.fill(0);
    const shares = parts.map((part) => part / variance);
    addCombination(inLogVolatility, shares, picked(this.inLogVolatilities, assets));
    const addWeightError = (errors: Float64Array, qSlope: Float64Array): void => {
      // Scaling Q to a unit diagonal takes back what the diagonal gains.
      const diagonal = sum(assets.map((i, k) => (shares[k] * qSlope[triangleIndex(i, i)]) / state.q[i * size + i]));
      addScaled(inLogVolatility, (triangleForm(qSlope, assets, weights) / variance - diagonal) / 2, errors);
    };
    if (a) addWeightError(a, this.slopes.qByA);
    if (b) addWeightError(b, this.slopes.qByB);
    if (target && assets.length > 1) this.addTargetError(target, assets, weights, variance);
    return { expected: sum(assets.map((i, k) => amounts[k] * state.margins[i].mean)), inMean, inLogVolatility };
  }

  /**
   * The target errs by (1 − b) / (1 − a − b) times the mean surprise in the residuals' products, and Q takes on the
   * inverse share of that. So Q errs as a sample correlation of independent residuals would.
   */
  private addTargetError(
    { correlation, squares }: TargetInfluence,
    assets: readonly number[],
    weights: readonly number[],
    variance: number,
  ): void {
    const parts = varianceParts(correlation, this.filter.size, assets, weights);
    const profits = combineRows(picked(this.pastResiduals, assets), weights, this.profits);
    const factor = 1 / (2 * variance * profits.length);
    for (let t = 0; t < profits.length; t++) profits[t] *= profits[t];
    addScaled(this.inLogVolatility, factor, sumByGroup(profits));
    const ofSquares = parts.map((part) => -factor * part);
    addCombination(this.inLogVolatility, ofSquares, picked(squares, assets));
  }

  private addVolatilityError(total: Float64Array, asset: number): void {
    const { indexes, errors, level } = this.influence.margins[asset];
    const { variance } = this.filter.state.margins[asset];
    const slopes = indexes.map((index) => this.slopes.margins[asset].variance[index] / (2 * variance));
    addCombination(total, slopes, errors);
    if (this.isRelative) addScaled(total, -1, level);
  }

  private addMeanError(total: Float64Array, asset: number): void {
    const { indexes, errors, drift } = this.influence.margins[asset];
    const slopes = indexes.map((index) => this.slopes.margins[asset].mean[index]);
    addCombination(total, slopes, errors);
    if (this.isRelative) addScaled(total, -this.filter.volatility(asset), drift);
  }
}

function picked<T>(byAsset: readonly T[], assets: readonly number[]): T[] {
  return assets.map((asset) => byAsset[asset]);
}

/** wₖ·(M·w)ₖ, which add up to wᵀ·M·w. */
function varianceParts(
  matrix: Float64Array,
  size: number,
  assets: readonly number[],
  weights: readonly number[],
): number[] {
  const parts: number[] = [];
  for (let k = 0; k < assets.length; k++) {
    const row = assets[k] * size;
    let total = 0;
    for (let m = 0; m < assets.length; m++) total += matrix[row + assets[m]] * weights[m];
    parts.push(weights[k] * total);
  }
  return parts;
}

/** wᵀ·M·w for a symmetric M that is kept as a triangle. */
function triangleForm(triangle: Float64Array, assets: readonly number[], weights: readonly number[]): number {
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
