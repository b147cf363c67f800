import { InputError } from "../errors.js";
import { remembered } from "../math/remembered.js";
import type { Positions } from "../portfolio/contracts.js";
import { listed } from "../wording.js";
import type { FileFormat } from "./connectors.js";
import { type Fault, suggester } from "./faults.js";
import type { Config } from "./schema.js";

export interface FilePosition {
  readonly symbol: string;
  /** Units, negative for a short. */
  readonly quantity: number;
  readonly portfolio?: string;
}

/** @throws InputError */
export type PositionsReader = (path: string, format: FileFormat) => Promise<readonly FilePosition[]>;

export interface FiledPositions {
  /** By portfolio. */
  readonly filed: Map<string, Positions>;
  readonly faults: Fault[];
  readonly doubts: Fault[];
}

/** Reads each file once. One with a portfolio column can serve several books. */
export async function filedPositions(
  { portfolios, fileFormat }: Config,
  read: PositionsReader,
): Promise<FiledPositions> {
  const readers = new Map<string, string[]>();
  for (const [name, { positions }] of Object.entries(portfolios))
    if (typeof positions === "string") remembered(readers, positions, () => []).push(name);
  const found: FiledPositions = { filed: new Map(), faults: [], doubts: [] };
  const about = (name: string, message: string): Fault => ({ path: ["portfolios", name, "positions"], message });
  const withSuggestion = suggester();
  for (const [path, names] of readers) {
    const byBook = new Map<string | undefined, [string, number][]>();
    try {
      for (const { portfolio, symbol, quantity } of await read(path, fileFormat))
        remembered(byBook, portfolio, () => []).push([symbol, quantity]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.faults.push(about(names[0], error.message));
      continue;
    }
    const books = [...byBook.keys()].filter((book) => book !== undefined);
    // A lone name may be a broker's account number, unless the config shows that it is a book's.
    const isShared = books.length > 1 || books.some((book) => names.length > 1 || Object.hasOwn(portfolios, book));
    for (const name of names) {
      const own = byBook.get(isShared ? name : books[0]);
      if (own) found.filed.set(name, own);
      else found.faults.push(about(name, withSuggestion(`no row of ${path} is for portfolio ${name}`, name, books)));
    }
    const taken = new Set(names);
    const untaken = isShared ? books.filter((book) => !taken.has(book)) : [];
    if (untaken.length > 0)
      found.doubts.push(about(names[0], `no portfolio takes the rows of ${path} for ${listed(untaken)}`));
  }
  return found;
}
