import { existsSync } from "node:fs";
import { notesOn, openPositionFile } from "../../connectors/files/positions.js";
import { formatOfPositions } from "../../connectors/files/shared-format.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import { type Aliases, underSymbols } from "../../src/instruments/aliases.js";
import { readNumber } from "../../src/market/json-message.js";
import type { Positions } from "../../src/portfolio/contracts.js";

export interface PositionsOptions {
  readonly positions: string;
  readonly aliases?: string;
}

/** The units of each symbol, in all accounts, with what was guessed or passed over in a file. */
export async function readPositionsOption(
  { positions: given, aliases }: PositionsOptions,
  format: FileFormat,
): Promise<{ units: Positions; notes: string[] }> {
  const names = aliases === undefined ? undefined : aliasesIn(aliases);
  if (given.includes("=") && !existsSync(given)) return { units: underSymbols(unitsIn(given), names), notes: [] };
  const file = await openPositionFile(given, formatOfPositions(format));
  const units = file.positions.map(({ symbol, quantity }) => [symbol, quantity] as const);
  return { units: underSymbols(units, names), notes: notesOn(file).map((note) => `${given}: ${note}`) };
}

function unitsIn(given: string): Positions {
  return given.split(",").map((pair) => {
    // A symbol may itself hold an equals sign, as CL=F does.
    const split = pair.lastIndexOf("=");
    const units = readNumber(pair.slice(split + 1).trim());
    if (split < 1 || units === undefined)
      throw new InputError(`--positions: expected SYMBOL=UNITS, such as AAPL=100, but found "${pair}"`);
    return [pair.slice(0, split).trim(), units];
  });
}

function aliasesIn(given: string): Aliases {
  const symbols = new Map<string, string>();
  for (const pair of given.split(",")) {
    const [, alias, symbol] = /^([^=]+)=(.+)$/.exec(pair)?.map((part) => part.trim()) ?? [];
    if (!alias || !symbol)
      throw new InputError(`--aliases: expected NAME=SYMBOL, such as US0378331005=AAPL, but found "${pair}"`);
    if ((symbols.get(alias) ?? symbol) !== symbol)
      throw new InputError(`--aliases: ${alias} is already an alias of ${symbols.get(alias)}; keep one`);
    symbols.set(alias, symbol);
  }
  return [...symbols];
}
