import type { Aliases } from "../instruments/aliases.js";
import { compareText } from "../portfolio/holdings.js";
import type { Fault } from "./faults.js";
import type { Config } from "./schema.js";

/** In order of alias. An alias stands for one symbol, and is no instrument itself. */
export function defineAliases({ instruments }: Config): { aliases: Aliases; faults: Fault[] } {
  const symbols = new Map<string, string>();
  const faults: Fault[] = [];
  for (const [symbol, { aliases = [] }] of Object.entries(instruments)) {
    for (const [index, alias] of aliases.entries()) {
      const path = ["instruments", symbol, "aliases", index];
      const rival = symbols.get(alias) ?? symbol;
      if (alias === symbol) continue;
      if (rival !== symbol) faults.push({ path, message: `${alias} is already an alias of ${rival}; keep one` });
      else if (Object.hasOwn(instruments, alias))
        faults.push({ path, message: `${alias} is an instrument of its own; remove that or the alias` });
      else symbols.set(alias, symbol);
    }
  }
  return { aliases: [...symbols].sort(([a], [b]) => compareText(a, b)), faults };
}
