import { dirname, isAbsolute, join } from "node:path";
import type { FileFormat } from "../../src/config/connectors.js";
import { ConfigDocument } from "../../src/config/document.js";
import { suggest } from "../../src/config/faults.js";
import { loadSettings, type Settings } from "../../src/config/load.js";
import { InputError } from "../../src/errors.js";
import type { Positions } from "../../src/portfolio/contracts.js";
import { readPositions } from "../files/positions.js";
import { readTextFile } from "../files/text.js";

export interface LoadedConfig extends Settings {
  /** Paths in a config are relative to the config. */
  resolve(path: string): string;
}

export async function loadConfig(file: string, ignoredKeys: readonly string[] = []): Promise<LoadedConfig> {
  const resolve = (path: string): string => besideConfig(file, path);
  const document = new ConfigDocument(await readTextFile(file), file, process.env, ignoredKeys);
  return {
    ...(await loadSettings(document, (path, portfolio, format) => positionsIn(resolve(path), portfolio, format))),
    resolve,
  };
}

/** Reads nothing else, so that no secret need be set and a fault elsewhere in the config is no obstacle. */
export async function stateFolderOf(file: string): Promise<string> {
  const { state } = new ConfigDocument(await readTextFile(file), file, process.env).value();
  if (typeof state !== "string") throw new InputError("state: the config names no folder for it", { file });
  return besideConfig(file, state);
}

function besideConfig(file: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(file), path);
}

/** A file with a portfolio column can serve several books. With no portfolio named, all of its rows are one book. */
export async function positionsIn(file: string, portfolio: string | undefined, format: FileFormat): Promise<Positions> {
  const { decimal, encoding, sheet, columns } = format;
  const rows = await readPositions(file, {
    decimal,
    encoding,
    sheet,
    columns: columns?.includes("quantity") ? columns : undefined,
  });
  const books = [...new Set(rows.flatMap((row) => row.portfolio ?? []))];
  const isShared = portfolio !== undefined && books.length > 1;
  if (isShared && !books.includes(portfolio))
    throw new InputError(`no row is for portfolio ${portfolio}; ${suggest(portfolio, books)}`, { file });
  return rows
    .filter((row) => !isShared || row.portfolio === portfolio)
    .map(({ symbol, quantity }) => [symbol, quantity]);
}
