/** By source. */
export type SourceSymbolsState = ReadonlyMap<string, readonly string[]>;

/** A symbol beyond these is taken to come from any source, which errs on the side of doubt. */
const MAX_SYMBOLS = 50_000;

/** Learns which sources bring which symbols, so that one source's fault puts only its own in doubt. */
export class SourceSymbols {
  private readonly bySource: ReadonlyMap<string, Set<string>>;

  /** With one source there is nothing to learn. */
  constructor(sources: readonly string[], state: SourceSymbolsState = new Map()) {
    const learning = sources.length > 1 ? sources : [];
    this.bySource = new Map(learning.map((source) => [source, new Set(state.get(source))]));
  }

  save(): SourceSymbolsState {
    return new Map([...this.bySource].map(([source, symbols]) => [source, [...symbols]]));
  }

  note(source: string, symbols: readonly string[]): void {
    const known = this.bySource.get(source);
    if (known) for (const symbol of symbols) if (known.size < MAX_SYMBOLS) known.add(symbol);
  }

  /** Whether no sound source brings the symbol, and this one does or might. */
  reliesOn(source: string, symbol: string, isSound: (source: string) => boolean): boolean {
    const bringers = [...this.bySource].flatMap(([other, symbols]) => (symbols.has(symbol) ? [other] : []));
    if (bringers.length === 0) return true;
    return bringers.includes(source) && !bringers.some((other) => other !== source && isSound(other));
  }
}
