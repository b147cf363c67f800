/** Three moves for each factor make 81 revaluations of a block. */
const BLOCK = 4;

/**
 * The largest loss when each factor stays still or makes either of its two moves. Every combination within a block of
 * factors is tried, with the earlier blocks left at their worst, so that the cost is linear in the number of factors.
 */
export function worstLoss(
  lossAt: (moves: readonly number[]) => number,
  extremes: readonly (readonly [down: number, up: number])[],
): number {
  let worst = extremes.map(() => 0);
  for (let start = 0; start < extremes.length; start += BLOCK) {
    let candidates = [worst];
    for (const [i, [down, up]] of extremes.slice(start, start + BLOCK).entries())
      candidates = candidates.flatMap((moves) => [moves, moves.with(start + i, down), moves.with(start + i, up)]);
    const losses = candidates.map(lossAt);
    const largest = Math.max(...losses);
    if (Number.isNaN(largest)) return largest;
    worst = candidates[losses.indexOf(largest)];
  }
  return lossAt(worst);
}
