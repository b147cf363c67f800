import { plainQuoting, type Quoting } from "../quoting.js";
import { longestUnseen } from "../unnamed-symbols.js";
import type { OpenBars } from "./open-bars.js";
import { type Cleaning, SymbolTape, type TapeState } from "./symbol-tape.js";

export interface TapeSettings extends Cleaning {
  /** The symbols that the config names. Any other is read as a plain price in the monitor's own hours. */
  readonly quotings: ReadonlyMap<string, Quoting>;
  /** Whether a symbol is held or has just been traded. */
  readonly isWanted?: (symbol: string) => boolean;
}

/** At one time, besides the symbols that are named or wanted, which always have room. */
export const MAX_OTHER_SYMBOLS = 100_000;

/** A tape for each symbol that ticks. Room is made by the ticks' own times, so their batching decides nothing. */
export class Tapes {
  private readonly named = new Map<string, SymbolTape>();
  private readonly others = new Map<string, SymbolTape>();
  /** The end of the latest bar for which room has been made. */
  private clearedMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly settings: TapeSettings,
    private readonly open: OpenBars,
    state: ReadonlyMap<string, TapeState> = new Map(),
  ) {
    for (const [symbol, saved] of state) this.add(symbol, saved);
  }

  /** Undefined if there is no room for the symbol. */
  forTick(symbol: string, timeMs: number): SymbolTape | undefined {
    const named = this.named.get(symbol);
    if (named) return named;
    if (this.settings.quotings.has(symbol)) return this.add(symbol);
    const tape = this.others.get(symbol) ?? this.admit(symbol, timeMs);
    if (tape) tape.state.seenMs = Math.max(tape.state.seenMs ?? timeMs, timeMs);
    return tape;
  }

  values(): SymbolTape[] {
    return [...this.named.values(), ...this.others.values()];
  }

  save(): Map<string, TapeState> {
    const saved = new Map<string, TapeState>();
    for (const tapes of [this.named, this.others]) for (const [symbol, { state }] of tapes) saved.set(symbol, state);
    return saved;
  }

  private admit(symbol: string, timeMs: number): SymbolTape | undefined {
    const { others, open } = this;
    const { isWanted } = this.settings;
    const { startMs, endMs } = open.spanFrom(timeMs);
    if (endMs > this.clearedMs) {
      this.clearedMs = endMs;
      // One that ticks in every bar keeps its tape, and with that its screening, even where nobody can say that it is held.
      const quietSinceMs = (other: string): number | undefined => {
        const seenMs = others.get(other)?.state.seenMs ?? Number.NEGATIVE_INFINITY;
        return seenMs >= startMs - open.grid.barMs || isWanted?.(other) ? undefined : seenMs;
      };
      for (const other of longestUnseen(others, quietSinceMs)) others.delete(other);
    }
    return others.size < MAX_OTHER_SYMBOLS || isWanted?.(symbol) ? this.add(symbol) : undefined;
  }

  private add(symbol: string, state?: TapeState): SymbolTape {
    const { settings, open } = this;
    const quoting = settings.quotings.get(symbol);
    const tape = new SymbolTape(symbol, quoting ?? plainQuoting(open.grid.main), settings, open, state);
    (quoting ? this.named : this.others).set(symbol, tape);
    return tape;
  }
}
