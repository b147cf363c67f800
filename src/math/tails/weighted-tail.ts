/** The weights on a sample's values that give the quantile and the tail's mean. */
export interface TailWeights {
  readonly atQuantile: Float64Array;
  readonly inTail: Float64Array;
}

/**
 * `upperTails` for values of unequal chance: each sits at the total chance of itself and all larger ones.
 * @param order The values' places, the largest first.
 */
export function tailWeights(order: Uint32Array, chances: Float64Array, probability: number): TailWeights {
  const atQuantile = new Float64Array(chances.length);
  const inTail = new Float64Array(chances.length);
  let [rank, left] = [0, probability];
  for (; rank < order.length - 1 && chances[order[rank]] < left; left -= chances[order[rank++]])
    inTail[order[rank]] = chances[order[rank]] / probability;
  // A value likelier than the whole tail counts as no more than that, which keeps the quantile below the mean.
  const share = rank === 0 ? 1 : left / Math.min(chances[order[rank]], probability);
  inTail[order[rank]] = left / probability;
  atQuantile[order[rank]] = share;
  if (rank > 0) atQuantile[order[rank - 1]] = 1 - share;
  return { atQuantile, inTail };
}

/** As many equally likely values, each repeated in proportion to its chance. */
export function resampleEvenly(values: Float64Array, chances: Float64Array): Float64Array {
  let [place, reached] = [0, chances[0]];
  return values.map((_, k) => {
    while (reached < (k + 0.5) / values.length && place < values.length - 1) reached += chances[++place];
    return values[place];
  });
}
