import { isPositiveDefinite } from "../../math/matrix/cholesky.js";

const BISECTIONS = 20;
/** Lets a market have two symbols that are one. */
const RIDGE = 1e-8;

/**
 * Correlations that were measured on different rows need not fit together. Gives the largest multiple of those between
 * markets, up to `most`, with which they do.
 * @param markets Of each row of the matrix.
 */
export function soundMultiple(correlations: Float64Array, markets: readonly unknown[], most: number = 1): number {
  const size = markets.length;
  const isSound = (multiple: number): boolean => {
    const matrix = timesBetweenMarkets(correlations, markets, multiple);
    for (let i = 0; i < size; i++) matrix[i * size + i] += RIDGE;
    return isPositiveDefinite(matrix, size);
  };
  if (isSound(most)) return most;
  let [sound, unsound] = [0, most];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (sound + unsound) / 2;
    if (isSound(middle)) sound = middle;
    else unsound = middle;
  }
  return sound;
}

export function timesBetweenMarkets(matrix: Float64Array, markets: readonly unknown[], multiple: number): Float64Array {
  const size = markets.length;
  return matrix.map((entry, k) => (markets[Math.floor(k / size)] === markets[k % size] ? entry : multiple * entry));
}
