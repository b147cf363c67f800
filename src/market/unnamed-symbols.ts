// A feed may bring new symbols for ever, so what is kept of those that nobody has named must have an end.

/** Of the symbols that have gone quiet, so many are remembered. */
export const MAX_QUIET_SYMBOLS = 20_000;

/**
 * Those to forget: the symbols that have not been seen for longest, where too many are quiet.
 * @param quietSinceMs Undefined for a symbol that must stay.
 */
export function longestUnseen(
  symbols: ReadonlyMap<string, unknown>,
  quietSinceMs: (symbol: string) => number | undefined,
): string[] {
  if (symbols.size <= MAX_QUIET_SYMBOLS) return [];
  const quiet: { symbol: string; sinceMs: number }[] = [];
  for (const symbol of symbols.keys()) {
    const sinceMs = quietSinceMs(symbol);
    if (sinceMs !== undefined) quiet.push({ symbol, sinceMs });
  }
  quiet.sort((a, b) => a.sinceMs - b.sinceMs || 0);
  return quiet.slice(0, -MAX_QUIET_SYMBOLS).map(({ symbol }) => symbol);
}
