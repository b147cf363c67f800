import { dot } from "../../math/matrix/products.js";
import { type LogLikelihood, maximise, type Problem } from "../../math/optimise/likelihood.js";
import { isNearlySingular } from "../correlation/fit-dcc.js";
import type { Peak } from "../dynamics/sandwich.js";
import { converged } from "../fit-error.js";
import { stationaryPair } from "./bekk-layout.js";

/**
 * A and B of a scalar BEKK whose Ω is (1 − A² − B²) times the sample covariance, by the composite likelihood of
 * neighbouring pairs. It inverts no large matrix, so it serves any number of symbols, even ones that move as one.
 * @param columns Shocks, each with a mean square of 1.
 * @throws FitError
 */
export function fitTargetedBekk(columns: readonly Float64Array[]): Peak {
  const pairs = columns.slice(0, Math.max(columns.length - 1, 1)).map((x, i) => pairLikelihood(x, columns[i + 1] ?? x));
  const problem: Problem<string> = {
    logLikelihood: (...given) => pairs.reduce((total, pair) => total + pair(...given), 0),
    observations: columns[0].length,
    blocks: [stationaryPair("A", "B")],
    fixed: { A: 0, B: 0 },
  };
  return { problem, at: converged(maximise(problem)).parameters };
}

/** Up to a constant. A pair that moves as one counts as two symbols on their own. */
function pairLikelihood(x: Float64Array, y: Float64Array): LogLikelihood<string> {
  const correlation = dot(x, 0, y, 0, x.length) / x.length;
  const tie = isNearlySingular(Float64Array.of(1, correlation, correlation, 1), 2) ? 0 : 1;
  // Each triple holds the two variances and then the covariance.
  const target = Float64Array.of(1, 1, tie * correlation);
  const [products, byH] = [new Float64Array(3), new Float64Array(3)];
  return ({ A, B }, gradient, scores) => {
    const [a, b] = [A * A, B * B];
    const [h, hByA, hByB] = [target.slice(), new Float64Array(3), new Float64Array(3)];
    let [total, byA, byB] = [0, 0, 0];
    for (let t = 0; t < x.length; t++) {
      products[0] = x[t] * x[t];
      products[1] = y[t] * y[t];
      products[2] = tie * x[t] * y[t];
      const determinant = h[0] * h[1] - h[2] * h[2];
      const distance = (h[1] * products[0] + h[0] * products[1] - 2 * h[2] * products[2]) / determinant;
      total -= (Math.log(determinant) + distance) / 2;
      byH[0] = (h[1] * (distance - 1) - products[1]) / determinant;
      byH[1] = (h[0] * (distance - 1) - products[0]) / determinant;
      byH[2] = (2 * (products[2] - h[2] * (distance - 1))) / determinant;
      const [ownA, ownB] = [A * dot(byH, 0, hByA, 0, 3), B * dot(byH, 0, hByB, 0, 3)];
      byA += ownA;
      byB += ownB;
      if (scores) {
        scores.A[t] += ownA;
        scores.B[t] += ownB;
      }
      for (let k = 0; k < 3; k++) {
        hByA[k] = products[k] - target[k] + b * hByA[k];
        hByB[k] = h[k] - target[k] + b * hByB[k];
        h[k] = (1 - a - b) * target[k] + a * products[k] + b * h[k];
      }
    }
    gradient.A += byA;
    gradient.B += byB;
    return total;
  };
}
