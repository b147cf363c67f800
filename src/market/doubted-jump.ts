import type { Day } from "./hours/calendar.js";
import type { Resemblance } from "./jumps.js";

/** A move that counts as real, but looks like a split or a change of unit, and that nobody has yet answered for. */
export interface DoubtedJump extends Pick<Resemblance, "kind" | "ratio"> {
  readonly symbol: string;
  /** The log return, and the end of its bar. */
  readonly move: number;
  readonly endMs: number;
  /** The trading dates of the price before it, and of its own. */
  readonly fromDay: Day;
  readonly day: Day;
  /**
   * `undone`: the price has come back to its old unit. `withdrawn`: someone has agreed that it was no move.
   * `declared`: it was a split and is out of the returns, but the quantities may be of either kind of share.
   */
  stage: "open" | "undone" | "withdrawn" | "declared";
  /** The symbol's returns since, by which its place in a window is found. */
  laterMoves: number;
  /** A trade or a reload may have stated quantities in the new shares. */
  isRestated?: boolean;
}
