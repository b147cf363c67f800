import type { TickBatch } from "../../../src/market/ticks.js";
import { SECOND_MS } from "../../../src/market/time.js";
import type { SymbolSummary } from "./summary.js";

export type Disorder = "newest first" | "grouped by symbol" | "not in time order";

/** A smaller step back is the jitter of arrival. */
const JITTER_MS = 10 * SECOND_MS;
/** A time counts as reached once this many rows in a row are past it, so that absurd ones do not move it. */
const WITNESS_ROWS = 8;
const FEW_ROWS = 5;
const LONG_RUN_ROWS = 1000;

/** Tells a file in order of arrival, with a few rows out of place, from one in another order. */
export class RowOrder {
  stepsBack = 0;
  private stepsForward = 0;
  private leapsBack = 0;
  private rows = 0;
  private rowsBehind = 0;
  private runBehind = 0;
  private hasLongRunBehind = false;
  private symbolRuns = 0;
  private reachedMs = Number.NEGATIVE_INFINITY;
  private earliestWitnessMs = Number.POSITIVE_INFINITY;
  private previousMs = Number.NaN;
  private previousSymbol = "";

  add({ timesMs, symbols }: TickBatch): void {
    for (let i = 0; i < timesMs.length; i++) {
      const timeMs = timesMs[i];
      if (timeMs > this.previousMs) this.stepsForward++;
      if (timeMs < this.previousMs) this.stepsBack++;
      if (timeMs < this.previousMs - JITTER_MS) this.leapsBack++;
      if (symbols[i] !== this.previousSymbol) this.symbolRuns++;
      this.runBehind = timeMs < this.reachedMs - JITTER_MS ? this.runBehind + 1 : 0;
      if (this.runBehind > 0) this.rowsBehind++;
      if (this.runBehind >= LONG_RUN_ROWS) this.hasLongRunBehind = true;
      this.earliestWitnessMs = Math.min(this.earliestWitnessMs, timeMs);
      if (++this.rows % WITNESS_ROWS === 0) {
        this.reachedMs = Math.max(this.reachedMs, this.earliestWitnessMs);
        this.earliestWitnessMs = Number.POSITIVE_INFINITY;
      }
      this.previousMs = timeMs;
      this.previousSymbol = symbols[i];
    }
  }

  /** Why the rows need sorting, if they do. Closes have no order of arrival, so one step back is enough. */
  disorder(symbols: readonly SymbolSummary[], areCloses: boolean): Disorder | undefined {
    if (this.stepsBack === 0) return undefined;
    // Each symbol's block in a grouped file starts with a step the other way.
    const isGrouped = this.symbolRuns === symbols.length && symbols.filter(({ rows }) => rows > 1).length > 1;
    if (this.stepsBack > 2 * (this.stepsForward - (isGrouped ? symbols.length - 1 : 0))) return "newest first";
    if (isGrouped) return "grouped by symbol";
    const isShuffled = this.leapsBack >= Math.max(FEW_ROWS, this.rows / 3);
    const isDisplaced = this.hasLongRunBehind || this.rowsBehind > Math.max(FEW_ROWS, this.rows / 10);
    return areCloses || isShuffled || isDisplaced ? "not in time order" : undefined;
  }
}
