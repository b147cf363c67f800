import type { Span } from "../hours/bar-grid.js";

/** The last price of each symbol that had one during the span, in order of symbol. */
export interface Bar extends Span {
  readonly symbols: readonly string[];
  readonly prices: readonly number[];
  /** Of each price, where the bar is yet to be merged with others of its span. @internal */
  readonly timesMs?: readonly number[];
}
