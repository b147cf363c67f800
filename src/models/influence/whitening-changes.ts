import { toCorrelation } from "../../math/matrix/products.js";
import { createRoot, type Root, type RootKind } from "../../math/matrix/roots.js";
import { addCombination } from "../../math/matrix/vectors.js";
import { MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../correlation/fit-dcc.js";
import { strideOver } from "./groups.js";
import { type Changes, entryOf, noChanges, type Tangent } from "./tangent.js";

/** The window's average changes of each bar's mean and covariance, in the coordinates of its whitened residuals. */
export interface WhiteningChanges {
  readonly mean: Changes;
  readonly covariance: Changes;
}

/** Bars × symbols³. Beyond this the averages skip more bars. */
const MAX_WORK = 1_000_000;

export class WhiteningAverage implements WhiteningChanges {
  readonly mean: Changes;
  readonly covariance: Changes;
  private readonly root: Root;
  private readonly halfWhitened: Changes;
  private readonly stride: number;

  constructor(
    private readonly tangent: Tangent,
    kind: RootKind,
    private readonly bars: number,
  ) {
    const { size } = tangent.filter;
    const directions = tangent.means[0].length;
    this.mean = noChanges(size, directions);
    this.covariance = noChanges(tangent.state.q.length, directions);
    this.root = createRoot(kind, size);
    this.halfWhitened = noChanges(size, directions);
    this.stride = Math.max(strideOver(bars), Math.ceil((bars * size ** 3) / MAX_WORK));
  }

  /** To be called before each bar t of the window. With M the whitening root, it adds M⁻¹·δm and M⁻¹·δH·M⁻ᵀ. */
  addBar(t: number): void {
    const { tangent, root, stride, halfWhitened } = this;
    if (t % stride !== 0) return;
    const { size, state } = tangent.filter;
    // A large universe is whitened by its target.
    const [matrix, changes] =
      size > MAX_ASSETS_FOR_FULL_LIKELIHOOD
        ? [state.model.joint.target, tangent.state.directions.target]
        : [state.q, tangent.state.q];
    root.factor(toCorrelation(matrix, size, new Float64Array(size * size)));
    const assets = [...halfWhitened.keys()];
    const columns = assets.map((j) => Float64Array.from(assets, (i) => Number(i === j)));
    for (const column of columns) root.whiten(column);
    const inverse = assets.map((i) => columns.map((column) => column[i]));
    const covariance = tangent.covariance(matrix, changes);
    const covarianceRows = assets.map((i) => assets.map((j) => entryOf(covariance, i, j)));
    const count = Math.ceil(this.bars / stride);
    for (const i of assets) {
      const weights = inverse[i].map((value) => value / count);
      addCombination(this.mean[i], weights, tangent.means);
      for (const j of assets) addCombination(halfWhitened[j].fill(0), weights, covarianceRows[j]);
      for (let j = 0; j <= i; j++) addCombination(entryOf(this.covariance, i, j), inverse[j], halfWhitened);
    }
  }
}
