import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import { chiSquareTest, type Finding, judge, NO_VIOLATIONS, notTestable, unlessRejected } from "../finding.js";

const LAGS = 4;
const SIZE = LAGS + 2;
const MIN_OUTCOMES = 20;

/** Engle and Manganelli's regression of I − a on a constant, the VaR and the last four I. */
export interface QuantileRegression {
  /** XᵀX by rows, of which only the lower triangle is filled. */
  readonly products: number[];
  readonly responses: number[];
  /** The next row of X. */
  readonly row: number[];
  /** Subtracted from every VaR, so that a large and steady one is not lost beside the constant. */
  firstVar: number;
  seen: number;
}

export function emptyRegression(): QuantileRegression {
  const zeros = (length: number): number[] => Array.from({ length }, () => 0);
  return { products: zeros(SIZE * SIZE), responses: zeros(SIZE), row: zeros(SIZE).with(0, 1), firstVar: 0, seen: 0 };
}

export function addToRegression(regression: QuantileRegression, hit: number, valueAtRisk: number, a: number): void {
  const { products, responses, row } = regression;
  if (regression.seen === LAGS) regression.firstVar = valueAtRisk;
  if (regression.seen++ >= LAGS) {
    row[1] = valueAtRisk - regression.firstVar;
    for (let i = 0; i < SIZE; i++) {
      if (row[i] === 0) continue;
      responses[i] += row[i] * (hit - a);
      for (let j = 0; j <= i; j++) products[i * SIZE + j] += row[i] * row[j];
    }
  }
  for (let i = SIZE - 1; i > 2; i--) row[i] = row[i - 1];
  row[2] = hit;
}

/** The degrees of freedom are the rank of X, which is below six if the VaR is constant or violations are few. */
export function dynamicQuantile({ products, responses, seen }: QuantileRegression, a: number): Finding {
  if (seen < MIN_OUTCOMES) return notTestable(`it needs ${MIN_OUTCOMES} outcomes`);
  const lower = Float64Array.from(products);
  cholesky(lower, SIZE, lower);
  const explained = Float64Array.from(responses);
  solveLower(lower, SIZE, explained);
  const isUsed = responses.map((_, i) => lower[i * (SIZE + 1)] > 0);
  const test = chiSquareTest(dot(explained, 0, explained, 0, SIZE) / (a * (1 - a)), isUsed.filter(Boolean).length);
  const finding = judge(test, "violations can be foreseen from the VaR and from earlier ones");
  return isUsed.includes(true, 2) ? finding : unlessRejected(finding, `${NO_VIOLATIONS} before the last outcome`);
}
