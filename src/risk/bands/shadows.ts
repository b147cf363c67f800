import { dot, multiplyVector } from "../../math/matrix/products.js";
import { createRoot, type Root, type RootKind } from "../../math/matrix/roots.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { timesTransposed } from "../../models/bekk/bekk.js";
import { NUDGE } from "../../models/dynamics/nudged-models.js";
import { initialJointState, JointFilter, type JointModel, type JointState } from "../../models/joint/joint-filter.js";
import { type ReturnRow, rowsOf, type Sample } from "../../models/sample.js";
import type { BookError } from "./book-errors.js";

/** The error in a bar's means and covariance, in units of its volatilities. */
interface Departure {
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
}

/** A filter for each nudged model. How far one lies from the fitted filter is what its group adds to today's error. */
export interface ShadowState {
  readonly filters: readonly JointState[];
  /** Whitened, and averaged over the window. The residuals in memory are off by as much the other way. */
  readonly averages: readonly Departure[];
}

/** @param rootKind What whitens the residuals in memory, if anything does. */
export function followWindow(
  model: JointModel,
  nudged: readonly JointModel[],
  { sample, firstBar, rootKind }: { sample: Sample; firstBar: number; rootKind: RootKind | undefined },
): ShadowState {
  const size = sample.length;
  const [filter, ...shadows] = [model, ...nudged].map(
    (own) => new JointFilter(initialJointState(own, sample, firstBar)),
  );
  const averages = nudged.map(() => blankDeparture(size));
  const [departure, image] = [blankDeparture(size), blankDeparture(size)];
  const root = rootKind && createRoot(rootKind, size);
  const [whitener, half] = [new Float64Array(size * size), new Float64Array(size * size)];
  const share = 1 / sample[0].values.length;
  for (const row of rowsOf(sample)) {
    root?.factor(filter.correlation());
    writeWhitener(root, size, whitener);
    for (const [g, shadow] of shadows.entries()) {
      writeDeparture(filter, shadow, departure);
      multiplyVector(whitener, departure.mean, image.mean);
      timesTransposed(whitener, departure.covariance, size, half);
      timesTransposed(whitener, half, size, image.covariance);
      addScaled(averages[g].mean, share, image.mean);
      addScaled(averages[g].covariance, share, image.covariance);
      shadow.update(row);
    }
    filter.update(row);
  }
  return { filters: shadows.map(({ state }) => state), averages };
}

/** The delta method by differences, for dynamics whose derivatives no filter carries. */
export class Shadows {
  readonly filters: readonly JointFilter[];
  private readonly departures: readonly Departure[];

  constructor(
    private readonly filter: JointFilter,
    private readonly state: ShadowState,
  ) {
    this.filters = state.filters.map((own) => new JointFilter(own));
    this.departures = this.filters.map(() => blankDeparture(filter.size));
  }

  update(row: ReturnRow): void {
    for (const shadow of this.filters) shadow.update(row);
  }

  /** In the log size of the pooled residuals. */
  sizeError(): Float64Array {
    const { size } = this.filter;
    return Float64Array.from(
      this.state.averages,
      ({ covariance }) =>
        -covariance.reduce((trace, entry, k) => (k % (size + 1) === 0 ? trace + entry : trace), 0) / (2 * size),
    );
  }

  nuErrors(): Float64Array {
    return Float64Array.from(
      this.state.filters,
      ({ model }) => (model.joint.nu - this.filter.state.model.joint.nu) / NUDGE,
    );
  }

  /**
   * Valid until the next update.
   * @param replayRoot Today's, where the forecast replays the residuals, which takes back the window's average error.
   */
  bookErrors(replayRoot: Root | undefined): (assets: readonly number[], amounts: readonly number[]) => BookError {
    const { filter, departures } = this;
    const { size } = filter;
    for (const [g, shadow] of this.filters.entries()) writeDeparture(filter, shadow, departures[g]);
    const image = new Float64Array(size);
    const form = (matrix: Float64Array, x: Float64Array): number => {
      multiplyVector(matrix, x, image);
      return dot(x, 0, image, 0, size);
    };
    return (assets, amounts) => {
      const [weights, loadings] = [new Float64Array(size), new Float64Array(size)];
      let expected = 0;
      for (const [k, asset] of assets.entries()) {
        weights[asset] += amounts[k] * filter.volatility(asset);
        expected += amounts[k] * filter.state.margins[asset].mean;
      }
      for (let i = 0; replayRoot && i < size; i++)
        addScaled(loadings, weights[i], replayRoot.matrix.subarray(i * size, (i + 1) * size));
      const variance = form(filter.correlation(), weights);
      const [inMean, inLogVolatility] = [new Float64Array(departures.length), new Float64Array(departures.length)];
      for (const [g, today] of departures.entries()) {
        const average = this.state.averages[g];
        inMean[g] = dot(weights, 0, today.mean, 0, size) - dot(loadings, 0, average.mean, 0, size);
        inLogVolatility[g] = (form(today.covariance, weights) - form(average.covariance, loadings)) / (2 * variance);
      }
      return { expected, inMean, inLogVolatility };
    };
  }
}

function blankDeparture(size: number): Departure {
  return { mean: new Float64Array(size), covariance: new Float64Array(size * size) };
}

function writeDeparture(filter: JointFilter, shadow: JointFilter, { mean, covariance }: Departure): void {
  const { size } = filter;
  const [own, other] = [filter.correlation(), shadow.correlation()];
  // The means' array holds the ratios of the volatilities until those have been used.
  for (let i = 0; i < size; i++) mean[i] = shadow.volatility(i) / filter.volatility(i) || 1;
  for (let i = 0, k = 0; i < size; i++)
    for (let j = 0; j < size; j++, k++) covariance[k] = (mean[i] * mean[j] * other[k] - own[k]) / NUDGE;
  for (let i = 0; i < size; i++)
    mean[i] = (shadow.state.margins[i].mean - filter.state.margins[i].mean) / filter.volatility(i) / NUDGE || 0;
}

/** The root's inverse, or without one the identity. */
function writeWhitener(root: Root | undefined, size: number, out: Float64Array): void {
  const column = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    column.fill(0)[j] = 1;
    root?.whiten(column);
    for (let i = 0; i < size; i++) out[i * size + j] = column[i];
  }
}
