/**
 * One of the equal parts into which a cluster divides the books. Every shard follows all prices, positions and filters,
 * so any of them can value any book exactly. It publishes, backtests and limits only its own.
 */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE_FIRM: Shard = { index: 0, count: 1 };

/** The one that announces what concerns no book, such as a failed fit or a dead feed. */
export function isLead({ index }: Shard): boolean {
  return index === 0;
}

/** By the FNV-1a hash of the name alone, so that no change to the config moves a book away from its state. */
export function shardOf(portfolio: string, count: number): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < portfolio.length; i++) hash = Math.imul(hash ^ portfolio.charCodeAt(i), 0x01000193);
  // The low bits of this hash depend only on the low bits of the characters.
  return ((hash ^ (hash >>> 16)) >>> 0) % count;
}
