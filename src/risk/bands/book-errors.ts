import { combineRows } from "../../math/kernels/combinations.js";
import { Resident } from "../../math/kernels/heap.js";

import { addCombination, addScaled } from "../../math/matrix/vectors.js";
import { sumByGroup } from "../../models/influence/groups.js";
import type { JointInfluence } from "../../models/influence/joint-influence.js";
import type { JointSlopes } from "../../models/influence/joint-slopes.js";
import { DYNAMICS } from "../../models/influence/margin-slopes.js";
import type { JointFilter } from "../../models/joint/joint-filter.js";
import type { Buffers } from "../buffers.js";
import { BookVariances } from "./book-variances.js";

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
  private readonly inLogVolatilities: readonly Resident[];
  /** By asset, or empty where no mean is estimated. */
  private readonly inMeans: readonly Resident[];
  private readonly variances: BookVariances;
  private readonly inLogVolatility: Float64Array;
  private readonly inMean: Float64Array;
  private readonly pastResiduals: readonly Resident[];
  private readonly pastSquares: readonly Resident[];
  private readonly profits: Float64Array;
  private readonly squares: Float64Array;

  /**
   * @param isRelative Whether the forecast replays the residuals. An error that is the same on every bar then comes back
   * in them the other way, and only today's departure from it counts.
   */
  constructor(
    private readonly filter: JointFilter,
    private readonly slopes: JointSlopes,
    private readonly influence: JointInfluence,
    private readonly isRelative: boolean,
    buffer: Buffers,
  ) {
    const { margins, level, target } = influence;
    const groups = level.length;
    const byAsset = (key: string, add: (total: Float64Array, asset: number) => void): Resident[] => {
      const all = buffer(key, margins.length * groups).fill(0);
      return margins.map((_, asset) => {
        const own = all.subarray(asset * groups, (asset + 1) * groups);
        add(own, asset);
        return new Resident(own);
      });
    };
    const hasMean = margins[0].indexes.includes(DYNAMICS.indexOf("mu"));
    this.inLogVolatilities = byAsset("volatility errors", (total, asset) => this.addVolatilityError(total, asset));
    this.inMeans = hasMean ? byAsset("mean errors", (total, asset) => this.addMeanError(total, asset)) : [];
    this.inLogVolatility = buffer("book's volatility errors", groups);
    this.inMean = buffer("book's mean errors", groups);
    this.variances = new BookVariances(filter, slopes, target?.correlation, buffer);
    this.pastSquares = target?.squares.map((own) => new Resident(own)) ?? [];
    this.squares = buffer("book's past squares", groups);
    this.pastResiduals = target?.residuals.map((own) => new Resident(own)) ?? [];
    this.profits = buffer("book's past profits", target?.residuals[0].length ?? 0);
  }

  of(assets: readonly number[], amounts: readonly number[]): BookError {
    const { a, b, target } = this.influence;
    const { weights, shares, variance, expected, byA, byB, targetParts } = this.variances.of(assets, amounts);
    const { inMean, inLogVolatility } = this;
    if (this.inMeans.length > 0) combineRows(picked(this.inMeans, assets), amounts, inMean);
    combineRows(picked(this.inLogVolatilities, assets), shares, inLogVolatility);
    if (a) addScaled(inLogVolatility, byA, a);
    if (b) addScaled(inLogVolatility, byB, b);
    if (target && assets.length > 1) this.addTargetError(assets, weights, targetParts, variance);
    return { expected, inMean, inLogVolatility };
  }

  /**
   * The target errs by (1 − b) / (1 − a − b) times the mean surprise in the residuals' products, and Q takes on the
   * inverse share of that. So Q errs as a sample correlation of independent residuals would.
   */
  private addTargetError(
    assets: readonly number[],
    weights: Float64Array,
    parts: Float64Array,
    variance: number,
  ): void {
    const profits = combineRows(picked(this.pastResiduals, assets), weights, this.profits);
    const factor = 1 / (2 * variance * profits.length);
    for (let t = 0; t < profits.length; t++) profits[t] *= profits[t];
    addScaled(this.inLogVolatility, factor, sumByGroup(profits));
    addScaled(this.inLogVolatility, -factor, combineRows(picked(this.pastSquares, assets), parts, this.squares));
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
