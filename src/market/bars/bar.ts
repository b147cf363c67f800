import type { Span } from "../hours/bar-grid.js";

/** The last price of each symbol that had one during the span, in order of symbol. */
export interface Bar extends Span {
  readonly symbols: readonly string[];
  readonly prices: readonly number[];
}
