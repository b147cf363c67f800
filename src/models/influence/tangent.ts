import { addCombination } from "../../math/matrix/vectors.js";
import { type JointFilter, MAX_RESIDUAL } from "../joint/joint-filter.js";
import type { ReturnRow } from "../sample.js";
import { type JointSlopes, triangleIndex, updateWithSlopes } from "./joint-slopes.js";
import type { MarginInfluence } from "./margin-influence.js";

/** For each of several quantities, how far it moves along each direction. A symmetric matrix lists one triangle. */
export type Changes = readonly Float64Array[];

/** Ways in which all the parameters move together. */
export interface Directions {
  readonly margins: readonly Pick<MarginInfluence, "indexes" | "errors">[];
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly target: Changes;
}

export interface TangentState {
  readonly directions: Directions;
  readonly q: Changes;
}

export function noChanges(quantities: number, directions: number): Float64Array[] {
  return Array.from({ length: quantities }, () => new Float64Array(directions));
}

/** The joint filter's derivatives along each direction, by every path from a parameter to the next bar's law. */
export class Tangent {
  readonly logVolatilities: Changes;
  /** Over the volatility. */
  readonly means: Changes;
  /** The last bar's v of the correlation's recursion. */
  readonly innovation: Float64Array;
  readonly innovationChanges: Changes;
  /** Q before the last bar. */
  readonly lastQ: Float64Array;
  private readonly covarianceChanges: Changes;

  constructor(
    readonly filter: JointFilter,
    private readonly slopes: JointSlopes,
    readonly state: TangentState,
  ) {
    const { size } = filter;
    const count = state.directions.a.length;
    this.logVolatilities = noChanges(size, count);
    this.means = noChanges(size, count);
    this.innovation = new Float64Array(size);
    this.innovationChanges = noChanges(size, count);
    this.lastQ = new Float64Array(size * size);
    this.covarianceChanges = noChanges(state.q.length, count);
    this.followMargins();
  }

  /** Updates the filter and its slopes too. The innovations need only Q's diagonal, so the rest may be left behind. */
  update(row: ReturnRow, part: "whole" | "diagonal" = "whole"): void {
    this.lastQ.set(this.filter.state.q);
    updateWithSlopes(this.filter, this.slopes, row);
    this.followInnovations(row);
    this.followQ(part === "diagonal");
    this.followMargins();
  }

  /** Of the next bar's covariance over its volatilities, with the correlation taken from `matrix`. Valid until the next call. */
  covariance(matrix: Float64Array = this.filter.state.q, changes: Changes = this.state.q): Changes {
    return rescaledChanges(matrix, changes, this.logVolatilities, this.covarianceChanges);
  }

  private followMargins(): void {
    for (const [i, { indexes, errors }] of this.state.directions.margins.entries()) {
      const { mean, variance } = this.slopes.margins[i];
      const volatility = this.filter.volatility(i);
      const scale = volatility > 0 ? 1 / volatility : 0;
      const ofLogVolatility = indexes.map((index) => (variance[index] * scale * scale) / 2);
      const ofMean = indexes.map((index) => mean[index] * scale);
      addCombination(this.logVolatilities[i].fill(0), ofLogVolatility, errors);
      this.means[i].fill(0);
      if (ofMean.some((slope) => slope !== 0)) addCombination(this.means[i], ofMean, errors);
    }
  }

  private followInnovations({ observed }: ReturnRow): void {
    const { size, residuals, state } = this.filter;
    const { corrected } = state.model.joint;
    for (let i = 0; i < size; i++) {
      const diagonal = this.lastQ[i * size + i];
      const root = corrected ? Math.sqrt(diagonal) : 1;
      this.innovation[i] = root * residuals[i];
      // A residual that was drawn or capped does not follow its margin.
      const byMean = observed[i] && Math.abs(residuals[i]) < MAX_RESIDUAL ? -root : 0;
      addCombination(
        this.innovationChanges[i].fill(0),
        [byMean, byMean * residuals[i], corrected ? this.innovation[i] / (2 * diagonal) : 0],
        [this.means[i], this.logVolatilities[i], this.state.q[triangleIndex(i, i)]],
      );
    }
  }

  /** The derivative of Q′ = (1 − a − b)·S + a·v·vᵀ + b·Q. */
  private followQ(onlyDiagonal: boolean): void {
    const { size, state } = this.filter;
    const { a, b, target } = state.model.joint;
    const { a: da, b: db, target: targetChanges } = this.state.directions;
    const { innovation: v, innovationChanges: dv } = this;
    const pull = 1 - a - b;
    for (let i = 0; i < size; i++) {
      for (let j = onlyDiagonal ? i : 0; j <= i; j++) {
        const k = triangleIndex(i, j);
        const [dq, ds, dvi, dvj] = [this.state.q[k], targetChanges[k], dv[i], dv[j]];
        const byA = v[i] * v[j] - target[i * size + j];
        const byB = this.lastQ[i * size + j] - target[i * size + j];
        const byVi = a * v[j];
        const byVj = a * v[i];
        for (let d = 0; d < dq.length; d++)
          dq[d] = pull * ds[d] + b * dq[d] + (byA * da[d] + byB * db[d]) + (byVi * dvi[d] + byVj * dvj[d]);
      }
    }
  }
}

/** The changes of D·R·D at D = I, where R is `matrix` scaled to a unit diagonal and log D moves by `logScales`. */
export function rescaledChanges(matrix: Float64Array, changes: Changes, logScales: Changes, out: Changes): Changes {
  const size = logScales.length;
  const scales = logScales.map((_, i) => (matrix[i * size + i] > 0 ? 1 / Math.sqrt(matrix[i * size + i]) : 0));
  for (let i = 0, k = 0; i < size; i++) {
    for (let j = 0; j <= i; j++, k++) {
      const [total, own, di, dj] = [out[k], changes[k], logScales[i], logScales[j]];
      const [dii, djj] = [changes[triangleIndex(i, i)], changes[triangleIndex(j, j)]];
      const scale = scales[i] * scales[j];
      const r = matrix[i * size + j] * scale;
      const byII = (r * scales[i] * scales[i]) / 2;
      const byJJ = (r * scales[j] * scales[j]) / 2;
      for (let d = 0; d < total.length; d++)
        total[d] = scale * own[d] + r * (di[d] + dj[d]) - (byII * dii[d] + byJJ * djj[d]);
    }
  }
  return out;
}

/** total ← total + Σ weight(k, m)·M[assets[k], assets[m]] over all k and m, for a symmetric weight and the changes of M. */
export function addContraction(
  total: Float64Array,
  changes: Changes,
  assets: readonly number[],
  weight: (k: number, m: number) => number,
): void {
  const weights: number[] = [];
  const entries: Float64Array[] = [];
  for (let k = 0; k < assets.length; k++) {
    for (let m = 0; m <= k; m++) {
      weights.push((k === m ? 1 : 2) * weight(k, m));
      entries.push(entryOf(changes, assets[k], assets[m]));
    }
  }
  addCombination(total, weights, entries);
}

export function entryOf(changes: Changes, i: number, j: number): Float64Array {
  return changes[i > j ? triangleIndex(i, j) : triangleIndex(j, i)];
}
