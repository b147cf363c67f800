import { crossProducts, dot, toCorrelation } from "../../math/matrix/products.js";
import { mean, meanSquare } from "../../math/moments.js";

export interface DccWeights {
  readonly a: number;
  readonly b: number;
}

/** A quantity with its derivatives in a and b. */
export interface Differentiated {
  readonly value: Float64Array;
  readonly byA: Float64Array;
  readonly byB: Float64Array;
}

export function zeros(length: number): Differentiated {
  return { value: new Float64Array(length), byA: new Float64Array(length), byB: new Float64Array(length) };
}

/** Standardised residuals with a variance below this are a constant plus rounding error. */
const MIN_RESIDUAL_VARIANCE = 1e-16;

/** A price that stands still, or accrues at a fixed rate, has no correlation with anything. */
export function varies(residuals: Float64Array): boolean {
  return meanSquare(residuals, mean(residuals)) > MIN_RESIDUAL_VARIANCE;
}

/** One asset's innovations v, less their mean. cDCC's depend on a and b, through the diagonal of Q. */
export function centredInnovations(residuals: Float64Array, weights: DccWeights, corrected: boolean): Differentiated {
  const innovations = zeros(residuals.length);
  return varies(residuals) ? writeInnovations(residuals, weights, corrected, innovations) : innovations;
}

/** The same for residuals that vary, into arrays that a search uses again. */
export function writeInnovations(
  residuals: Float64Array,
  { a, b }: DccWeights,
  corrected: boolean,
  out: Differentiated,
): Differentiated {
  const { value, byA, byB } = out;
  const count = residuals.length;
  let q = 1;
  let qByA = 0;
  let qByB = 0;
  let total = 0;
  let totalByA = 0;
  let totalByB = 0;
  for (let t = 0; t < count; t++) {
    const innovation = Math.sqrt(q) * residuals[t];
    const byQ = innovation / (2 * q);
    value[t] = innovation;
    byA[t] = byQ * qByA;
    byB[t] = byQ * qByB;
    total += innovation;
    totalByA += byA[t];
    totalByB += byB[t];
    if (!corrected) continue;
    const square = residuals[t] * residuals[t];
    const growth = a * square + b;
    qByA = q * square - 1 + growth * qByA;
    qByB = q - 1 + growth * qByB;
    q = 1 - a - b + growth * q;
  }
  const [centre, centreByA, centreByB] = [total / count, totalByA / count, totalByB / count];
  for (let t = 0; t < count; t++) {
    value[t] -= centre;
    byA[t] -= centreByA;
    byB[t] -= centreByB;
  }
  return out;
}

/** The innovations' sample covariance, which for cDCC is scaled to the unit diagonal that its recursion assumes. */
export function sampleTarget(
  innovations: readonly Differentiated[],
  corrected: boolean,
  products: Float64Array = productsOf(innovations),
): Float64Array {
  const divisor = innovations[0].value.length - 1;
  const covariance = products.map((total) => total / divisor);
  return corrected ? toCorrelation(covariance, innovations.length, covariance) : covariance;
}

const product = (x: Float64Array, y: Float64Array): number => dot(x, 0, y, 0, x.length);

/** For a pair, copying the series to the kernel would nearly double the cost of a composite likelihood. */
function productsOf(innovations: readonly Differentiated[]): Float64Array {
  const series = innovations.map(({ value }) => value);
  if (series.length !== 2) return crossProducts(series);
  const [x, y] = series;
  const cross = product(x, y);
  return Float64Array.of(product(x, x), cross, cross, product(y, y));
}

/** `sampleTarget` with its derivatives, of which only cDCC's has any. */
export function differentiatedTarget(innovations: readonly Differentiated[], corrected: boolean): Differentiated {
  const size = innovations.length;
  const products = productsOf(innovations);
  const { byA, byB } = zeros(size * size);
  const target = { value: sampleTarget(innovations, corrected, products), byA, byB };
  if (!corrected) return target;
  const squares = innovations.map((_, i) => products[i * size + i]);
  for (const by of ["byA", "byB"] as const) {
    const logNormSlopes = innovations.map((own, i) => product(own.value, own[by]) / squares[i]);
    for (const [i, x] of innovations.entries()) {
      for (const [j, y] of innovations.slice(0, i).entries()) {
        const slope =
          (product(x[by], y.value) + product(x.value, y[by])) / Math.sqrt(squares[i] * squares[j]) -
          target.value[i * size + j] * (logNormSlopes[i] + logNormSlopes[j]);
        target[by][i * size + j] = slope;
        target[by][j * size + i] = slope;
      }
    }
  }
  return target;
}
