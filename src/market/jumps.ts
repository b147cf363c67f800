// Tells a move that may be a split or a change of unit from one that is merely large. Files and feeds share the rule.

/** The split or change of unit that would best explain a move. */
export interface Resemblance {
  readonly kind: "split" | "unit";
  /** The old price for each new one, so 2 for a two-for-one split. */
  readonly ratio: number;
  /** Whether what is left of the move is an ordinary day's. */
  readonly isClose: boolean;
}

/** A three-for-two split is the smallest that stands out from real moves. */
export const SUSPECT_LOG_MOVE = Math.log(1.45);

/** Each with the log return that may come on top of it. The larger the ratio, the fewer real moves lie near it. */
const SPLITS: readonly (readonly [ratio: number, room: number])[] = [
  [1.5, 0.03],
  [2, 0.08],
  [3, 0.15],
  ...[4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50].map((ratio) => [ratio, 0.4] as const),
];
const LEAST_UNIT_MOVE = Math.log(70);
const UNIT_ROOM = 0.3;
/** A price of a few ticks halves and doubles all the time. */
const TYPICAL_MOVES = 6;
const LARGEST_TYPICAL_MOVE = 0.5;
const MEMORY_MOVES = 20;

/** The running size of a symbol's log moves, in which one jump counts for little. */
export function typicalAfter(typical: number, move: number): number {
  return typical + (Math.min(Math.abs(move), LARGEST_TYPICAL_MOVE) - typical) / MEMORY_MOVES;
}

export function mayBeJump(move: number): boolean {
  return Math.abs(move) >= Math.log(SPLITS[0][0]) - SPLITS[0][1];
}

/** @param isOvernight A split takes effect only between two days. */
export function resemblanceOf(move: number, typical: number, isOvernight: boolean): Resemblance | undefined {
  const size = Math.abs(move);
  if (!mayBeJump(move) || size < TYPICAL_MOVES * typical) return undefined;
  const oriented = (ratio: number): number => (move < 0 ? ratio : 1 / ratio);
  const missBy = (ratio: number): number => Math.abs(size - Math.log(ratio));
  if (size >= LEAST_UNIT_MOVE) {
    const power = 10 ** Math.round(size / Math.LN10);
    return { kind: "unit", ratio: oriented(power), isClose: missBy(power) <= UNIT_ROOM };
  }
  if (!isOvernight) return undefined;
  const [ratio, room] = SPLITS.reduce((best, other) => (missBy(other[0]) < missBy(best[0]) ? other : best));
  // Two shares for three are far rarer than a takeover at a premium of half.
  return { kind: "split", ratio: oriented(ratio), isClose: missBy(ratio) <= room && (move < 0 || ratio >= 2) };
}

const MAX_SPLIT_TERM = 20;

/** New shares and old ones in whole numbers, if small ones give the ratio to within the share `tolerance`. */
export function splitTermsOf(ratio: number, tolerance: number): readonly [after: number, before: number] | undefined {
  const larger = Math.max(ratio, 1 / ratio);
  for (let fewer = 1; fewer <= MAX_SPLIT_TERM; fewer++) {
    const more = Math.round(larger * fewer);
    if (Math.abs(more / fewer / larger - 1) <= tolerance) return ratio >= 1 ? [more, fewer] : [fewer, more];
  }
  return undefined;
}

/** As a config takes it: 2:1, or 1:10 for a reverse split. */
export function formatSplit(ratio: number): string {
  return (splitTermsOf(ratio, 1e-5) ?? [Number(ratio.toPrecision(6)), 1]).join(":");
}
