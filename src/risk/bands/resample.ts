import { crossProducts, dot, multiplyVector } from "../../math/matrix/products.js";
import { createRoot, type RootKind } from "../../math/matrix/roots.js";
import { mean } from "../../math/moments.js";
import type { Random } from "../../math/sampling/random.js";
import { MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../../models/correlation/fit-dcc.js";
import { initialJointState, JointFilter, type JointModel } from "../../models/joint/joint-filter.js";
import { emptyRow, rowsOf, type Sample } from "../../models/sample.js";

/** Draws windows of returns from a fitted model and its own residuals. */
export class Resampler {
  /** One whitened vector for each bar. */
  private readonly shocks: readonly Float64Array[];

  /** @param isSpherical Whether to keep only each vector's length, and draw its direction anew. */
  constructor(
    private readonly model: JointModel,
    private readonly sample: Sample,
    private readonly rootKind: RootKind,
    private readonly isSpherical: boolean,
  ) {
    const filter = new JointFilter(initialJointState(model, sample));
    const root = createRoot(rootKind, filter.size);
    const shocks: Float64Array[] = [];
    for (const row of rowsOf(sample)) {
      // A larger matrix is too noisy to invert, so its first value, the target, serves throughout.
      if (shocks.length === 0 || filter.size <= MAX_ASSETS_FOR_FULL_LIKELIHOOD) root.factor(filter.correlation());
      filter.update(row);
      const shock = filter.residuals.slice();
      root.whiten(shock);
      shocks.push(shock);
    }
    this.shocks = standardised(shocks);
  }

  /** With gaps where the sample has them. */
  draw(random: Random): Sample {
    const filter = new JointFilter(initialJointState(this.model, this.sample));
    const root = createRoot(this.rootKind, filter.size);
    const drawn = this.sample.map((series) => ({ ...series, values: new Float64Array(series.values.length) }));
    const row = emptyRow(filter.size);
    for (let t = 0; t < this.shocks.length; t++) {
      root.factor(filter.correlation());
      multiplyVector(root.matrix, this.drawShock(random), row.values);
      for (const [i, { values, observed }] of drawn.entries()) {
        row.observed[i] = observed[t];
        row.values[i] = observed[t] ? filter.state.margins[i].mean + filter.volatility(i) * row.values[i] : 0;
        values[t] = row.values[i];
      }
      filter.update(row);
    }
    return drawn;
  }

  private drawShock(random: Random): Float64Array {
    const shock = this.shocks[random.index(this.shocks.length)];
    if (!this.isSpherical) return shock;
    const direction = shock.map(() => random.normal());
    const stretch = Math.sqrt(dot(shock, 0, shock, 0, shock.length) / dot(direction, 0, direction, 0, shock.length));
    return direction.map((value) => stretch * value);
  }
}

/** Copies with a mean of zero and the identity for their covariance. */
export function standardised(vectors: readonly Float64Array[], rootKind: RootKind = "symmetric"): Float64Array[] {
  const size = vectors[0].length;
  const columns = Array.from({ length: size }, (_, i) => {
    const column = new Float64Array(vectors.length).map((_, t) => vectors[t][i]);
    const centre = mean(column);
    return column.map((value) => value - centre);
  });
  const root = createRoot(rootKind, size);
  root.factor(crossProducts(columns).map((product) => product / vectors.length));
  return vectors.map((vector, t) => {
    const own = vector.map((_, i) => columns[i][t]);
    root.whiten(own);
    return own;
  });
}
