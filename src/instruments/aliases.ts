/** Other names of instruments, such as ISINs, each with the symbol that has the prices. */
export type Aliases = readonly (readonly [alias: string, symbol: string])[];

const tables = new WeakMap<Aliases, ReadonlyMap<string, string>>();
const NONE: Aliases = [];

export function symbolFor(name: string, aliases: Aliases = NONE): string {
  const table = tables.get(aliases) ?? new Map(aliases);
  tables.set(aliases, table);
  return table.get(name) ?? name;
}

/** Amounts that come under one symbol add up. */
export function underSymbols(
  amounts: readonly (readonly [name: string, amount: number, ...rest: unknown[]])[],
  aliases: Aliases | undefined,
): [symbol: string, amount: number][] {
  const sums = new Map<string, number>();
  for (const [name, amount] of amounts) {
    const symbol = symbolFor(name, aliases);
    sums.set(symbol, (sums.get(symbol) ?? 0) + amount);
  }
  return [...sums];
}
