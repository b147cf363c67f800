/** For each partition, the offset after the last record delivered. */
export type Positions = Map<number, bigint>;

export interface PartitionBounds {
  readonly partition: number;
  readonly low: string;
  readonly high: string;
}

/** A position as it is stored: `OFFSET@TOPIC_ID`, or the offset alone from an older release or broker. */
export function parsePosition(text: string): { offset: bigint; topicId: string | undefined } {
  const [offset, topicId] = text.split("@");
  return { offset: BigInt(offset), topicId };
}

export function formatPosition(offset: string, topicId: string | undefined): string {
  return topicId === undefined ? offset : `${offset}@${topicId}`;
}

/**
 * Gives every partition a position that lies within its bounds. Returns a line for each one that had to be moved.
 * @param outdated The partitions whose positions are in an earlier topic of the same name.
 */
export function settlePositions(
  positions: Positions,
  bounds: readonly PartitionBounds[],
  fromBeginning: boolean,
  outdated: ReadonlySet<number> = new Set(),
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
    if (outdated.has(partition)) {
      moves.push(`partition ${partition} is not the one that was read before; reading it from its start`);
      positions.delete(partition);
    }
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
