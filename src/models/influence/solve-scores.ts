import { solveLower, solveUpper } from "../../math/matrix/cholesky.js";

/**
 * Turns each parameter's grouped scores into its errors, information⁻¹·score, in place. A parameter that the data
 * cannot tell from the earlier ones is held fixed.
 */
export function solveScores(informationFactor: Float64Array, scores: readonly Float64Array[]): void {
  const size = scores.length;
  const column = new Float64Array(size);
  for (let g = 0; size > 0 && g < scores[0].length; g++) {
    for (let k = 0; k < size; k++) column[k] = scores[k][g];
    solveLower(informationFactor, size, column);
    solveUpper(informationFactor, size, column);
    for (let k = 0; k < size; k++) scores[k][g] = column[k];
  }
}
