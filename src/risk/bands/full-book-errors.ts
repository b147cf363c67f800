import { dot } from "../../math/matrix/products.js";
import { addCombination, addScaled } from "../../math/matrix/vectors.js";
import { sum } from "../../math/moments.js";
import { addContraction, type Changes, type Tangent } from "../../models/influence/tangent.js";
import type { WhiteningChanges } from "../../models/influence/whitening-changes.js";
import type { BookError, ErrorModel } from "./book-errors.js";

/** Of a forecast that replays whitened residuals through today's root of the correlation. */
export interface Replay extends WhiteningChanges {
  readonly root: Float64Array;
}

/** The delta method for one bar's filter, with every cross term. */
export class FullBookErrors implements ErrorModel {
  readonly hasCrossTerms = true;
  private readonly covariance: Changes;
  private readonly inMean: Float64Array;
  private readonly inLogVolatility: Float64Array;

  constructor(
    private readonly tangent: Tangent,
    private readonly replay: Replay | undefined,
  ) {
    this.covariance = tangent.covariance();
    this.inMean = new Float64Array(tangent.means[0].length);
    this.inLogVolatility = this.inMean.slice();
  }

  of(assets: readonly number[], amounts: readonly number[]): BookError {
    const { tangent, replay } = this;
    const { filter } = tangent;
    const correlation = filter.correlation();
    // With these weights the book's variance is wᵀ·R·w.
    const weights = new Float64Array(filter.size);
    for (const [k, i] of assets.entries()) weights[i] += amounts[k] * filter.volatility(i);
    const variance = sum(weights.map((w, i) => w * dot(correlation, i * filter.size, weights, 0, filter.size)));
    const held = [...new Set(assets)];
    const [inMean, inLogVolatility] = [this.inMean.fill(0), this.inLogVolatility.fill(0)];
    addCombination(inMean, weights, tangent.means);
    addContraction(
      inLogVolatility,
      this.covariance,
      held,
      (k, m) => (weights[held[k]] * weights[held[m]]) / (2 * variance),
    );
    if (replay) {
      // The residuals err the other way, and reach the book with the loadings c = Mᵀ·w.
      const c = new Float64Array(filter.size);
      for (const i of held) addScaled(c, weights[i], replay.root.subarray(i * filter.size));
      addCombination(
        inMean,
        c.map((value) => -value),
        replay.mean,
      );
      addContraction(inLogVolatility, replay.covariance, [...c.keys()], (i, j) => (-c[i] * c[j]) / (2 * variance));
    }
    return { expected: sum(assets.map((i, k) => amounts[k] * filter.state.margins[i].mean)), inMean, inLogVolatility };
  }
}
