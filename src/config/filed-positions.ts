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
  /** A broker's account, in a file that has no column of portfolios. */
  readonly account?: string;
}

/** With what was guessed or passed over in reading them. */
export interface NotedPositions {
  readonly positions: readonly FilePosition[];
  readonly notes: readonly string[];
}

/** @throws InputError */
export type PositionsReader = (path: string, format: FileFormat) => Promise<readonly FilePosition[] | NotedPositions>;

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
  for (const [path, names] of readers) {
    try {
      const file = await read(path, fileFormat);
      const { positions, notes } = "notes" in file ? file : { positions: file, notes: [] };
      for (const note of notes) found.doubts.push(about(names[0], `${path}: ${note}`));
      shareOut(path, positions, names, portfolios, found);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.faults.push(about(names[0], error.message));
    }
  }
  return found;
}

const about = (name: string, message: string): Fault => ({ path: ["portfolios", name, "positions"], message });

/** Gives each of the books that name a file its rows. */
function shareOut(
  path: string,
  positions: readonly FilePosition[],
  names: readonly string[],
  portfolios: Config["portfolios"],
  found: FiledPositions,
): void {
  const byBook = new Map<string | undefined, [string, number][]>();
  for (const { portfolio, account, symbol, quantity } of positions)
    remembered(byBook, portfolio ?? account, () => []).push([symbol, quantity]);
  const books = [...byBook.keys()].filter((book) => book !== undefined);
  const hasColumn = positions.some(({ portfolio }) => portfolio !== undefined);
  // A name may be a broker's account number, unless the config or a column of several shows that it is a book's.
  const isShared =
    books.some((book) => Object.hasOwn(portfolios, book)) ||
    (hasColumn ? books.length > 1 || names.length > 1 : books.length > 1 && names.length > 1);
  const withSuggestion = suggester();
  const untaken = new Set(books);
  for (const name of names) {
    const { accounts = isShared ? [name] : "all" } = portfolios[name];
    const own = accounts === "all" ? [...byBook.keys()] : [...new Set(accounts)];
    for (const book of own) untaken.delete(book ?? "");
    const missing = own.find((book) => !byBook.has(book));
    if (missing === undefined)
      found.filed.set(
        name,
        own.flatMap((book) => byBook.get(book) ?? []),
      );
    else {
      const cause = withSuggestion(`no row of ${path} is for portfolio ${missing}`, missing, books);
      const remedy = `; to take rows by account, give the portfolio accounts: ${JSON.stringify(books.slice(0, 1))}, or accounts: all`;
      found.faults.push(about(name, books.length > 0 ? cause + remedy : cause));
    }
    if (portfolios[name].accounts === undefined && !isShared && books.length > 1)
      found.doubts.push(
        about(name, `${path}: The accounts ${listed(books)} are added up; accounts chooses among them.`),
      );
  }
  if (untaken.size > 0)
    found.doubts.push(about(names[0], `no portfolio takes the rows of ${path} for ${listed([...untaken])}`));
}
