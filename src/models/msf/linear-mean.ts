import { cholesky, solveLower, solveUpper } from "../../math/matrix/cholesky.js";
import { crossProducts, dot, multiplyVector } from "../../math/matrix/products.js";
import { mean } from "../../math/moments.js";

export const LINEAR_MEANS = ["zero", "constant", "var1"] as const;
export type LinearMeanName = (typeof LINEAR_MEANS)[number];

/** The next returns have mean `intercepts` + `slopes`·r. */
export interface LinearMean {
  readonly intercepts: Float64Array;
  readonly slopes: Float64Array | undefined;
}

/** With fewer, least squares fits so much noise that the residuals understate the risk by over 5%. */
const MIN_BARS_PER_REGRESSOR = 10;
const POWER_STEPS = 200;

/** By least squares. A VAR(1) that the window cannot support gives way to a constant. */
export function fitLinearMean(
  columns: readonly Float64Array[],
  name: LinearMeanName,
): { mean: LinearMean; notes: string[] } {
  const size = columns.length;
  const intercepts = Float64Array.from(columns, (column) => (name === "zero" ? 0 : mean(column)));
  const constant = { intercepts, slopes: undefined };
  if (name !== "var1") return { mean: constant, notes: [] };
  const needed = MIN_BARS_PER_REGRESSOR * (size + 1);
  if (columns[0].length < needed)
    return { mean: constant, notes: [`a VAR(1) needs a window of ${needed}, so the mean is constant`] };

  const parts = [...columns.map((column) => column.subarray(0, -1)), ...columns.map((column) => column.subarray(1))];
  const centres = Float64Array.from(parts, (part) => mean(part));
  const products = crossProducts(parts.map((part, i) => part.map((value) => value - centres[i])));
  const block = (firstRow: number): Float64Array =>
    new Float64Array(size * size).map((_, k) => products[(firstRow + Math.floor(k / size)) * 2 * size + (k % size)]);
  const [factor, slopes] = [block(0), block(size)];
  cholesky(factor, size, factor);
  for (let i = 0; i < size; i++) {
    const row = slopes.subarray(i * size, (i + 1) * size);
    solveLower(factor, size, row);
    solveUpper(factor, size, row);
  }
  if (explodes(slopes, size))
    return { mean: constant, notes: ["the VAR(1) is not stationary, so the mean is constant"] };
  const fitted = intercepts.map((_, i) => centres[size + i] - dot(slopes, i * size, centres, 0, size));
  return { mean: { intercepts: fitted, slopes }, notes: [] };
}

export function meanAfter({ intercepts, slopes }: LinearMean, returns: Float64Array, out: Float64Array): void {
  const size = out.length;
  for (let i = 0; i < size; i++) out[i] = intercepts[i] + (slopes ? dot(slopes, i * size, returns, 0, size) : 0);
}

/** Each series' returns less their conditional means. */
export function shocksOf(columns: readonly Float64Array[], mean: LinearMean): Float64Array[] {
  const shocks = columns.map((column) => column.slice());
  const expected = mean.intercepts.slice();
  const row = new Float64Array(columns.length);
  for (let t = 0; t < columns[0].length; t++) {
    for (let i = 0; i < row.length; i++) {
      row[i] = columns[i][t];
      shocks[i][t] -= expected[i];
    }
    meanAfter(mean, row, expected);
  }
  return shocks;
}

function explodes(slopes: Float64Array, size: number): boolean {
  let [from, to] = [new Float64Array(size).fill(1), new Float64Array(size)];
  for (let step = 0; step < POWER_STEPS; step++) {
    multiplyVector(slopes, from, to);
    [from, to] = [to, from];
  }
  return !from.every((value) => Math.abs(value) < 1);
}
