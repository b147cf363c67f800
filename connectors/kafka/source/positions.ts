/** For each partition, the offset after the last record delivered. */
export type Positions = Map<number, bigint>;

export interface PartitionBounds {
  readonly partition: number;
  readonly low: string;
  readonly high: string;
}

/** Gives every partition a position that lies within its bounds. Returns a line for each one that had to be moved. */
export function settlePositions(
  positions: Positions,
  bounds: readonly PartitionBounds[],
  fromBeginning: boolean,
): string[] {
  // A partition that is added later holds only records written since the start.
  const startsAtEnd = !fromBeginning && positions.size === 0;
  const moves: string[] = [];
  for (const partition of positions.keys()) {
    if (bounds.some((bound) => bound.partition === partition)) continue;
    positions.delete(partition);
    moves.push(`partition ${partition} no longer exists`);
  }
  for (const { partition, ...offsets } of bounds) {
    const [low, high] = [BigInt(offsets.low), BigInt(offsets.high)];
    const wanted = positions.get(partition) ?? (startsAtEnd ? high : low);
    if (wanted < low)
      moves.push(
        `partition ${partition}: offsets ${wanted} to ${low - 1n} were deleted before they could be delivered`,
      );
    if (wanted > high)
      moves.push(`partition ${partition} ends at ${high}, before offset ${wanted}; reading it again from its start`);
    positions.set(partition, wanted < low || wanted > high ? low : wanted);
  }
  return moves;
}
