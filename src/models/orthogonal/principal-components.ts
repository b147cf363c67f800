import { RANK_TOLERANCE } from "../../math/matrix/cholesky.js";
import { crossProducts } from "../../math/matrix/products.js";
import { SymmetricEigen } from "../../math/matrix/symmetric-eigen.js";
import { mean, meanSquare, sum } from "../../math/moments.js";

export const BASES = ["correlation", "covariance"] as const;
export type Basis = (typeof BASES)[number];

/** One of uncorrelated series of unit variance, whose loadings add them up to the returns. */
export interface PrincipalComponent {
  /** The component is weights·returns. */
  readonly weights: Float64Array;
  readonly loadings: Float64Array;
  /** Of the matrix's trace. */
  readonly share: number;
}

/** A spread below this share of the returns' size is rounding error. */
const MIN_SPREAD = 1e-8;

/** The largest first, each signed so that its eigenvector's entries add up to at least zero. None has no variance. */
export function principalComponents(columns: readonly Float64Array[], basis: Basis): PrincipalComponent[] {
  const size = columns.length;
  const spreads = columns.map((column) => Math.sqrt(meanSquare(column, mean(column))));
  const units = spreads.map((spread) => (basis === "correlation" ? spread : Math.max(...spreads)));
  const factors = columns.map((column, i) =>
    spreads[i] > MIN_SPREAD * Math.sqrt(meanSquare(column)) ? 1 / units[i] : 0,
  );
  const scaled = columns.map((column, i) => {
    const centre = mean(column);
    return column.map((value) => (value - centre) * factors[i]);
  });
  const eigen = new SymmetricEigen(size);
  eigen.decompose(crossProducts(scaled).map((product) => product / columns[0].length));
  const { values, vectors } = eigen;
  return [...values.keys()]
    .filter((k) => values[k] > RANK_TOLERANCE)
    .sort((k, m) => values[m] - values[k])
    .map((k) => {
      const vector = vectors.subarray(k * size, (k + 1) * size);
      const root = (sum(vector) < 0 ? -1 : 1) * Math.sqrt(values[k]);
      return {
        weights: vector.map((entry, i) => (entry * factors[i]) / root),
        loadings: vector.map((entry, i) => (factors[i] > 0 ? entry * units[i] * root : 0)),
        share: values[k] / sum(values),
      };
    });
}
