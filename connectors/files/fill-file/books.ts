import { InputError } from "../../../src/errors.js";
import type { Table } from "../table/table.js";
import { quote, quoteAll } from "../wording.js";
import { EXPECTED_COLUMNS, type FillColumns } from "./columns.js";
import type { Desk } from "./desk.js";
import type { Entry } from "./entries.js";

const CHOOSE = "pass --fills-portfolio NAME to replay (in a config, give the source portfolios: [NAME])";

/** Gives a book to trades that name none. A name under "portfolio" that is no book is a slip, and stays to be refused. */
export function inBooks(
  entries: readonly Entry[],
  { header, headerPlace }: Table,
  { portfolio: column }: FillColumns,
  { books, soleBook, isBookChosen, symbols }: Desk,
): { entries: readonly Entry[]; notes: string[] } {
  const into = (book: string, why: string): { entries: Entry[]; notes: string[] } => ({
    entries: entries.map((entry) => ({ ...entry, portfolio: book })),
    notes: [`${why}, so all trades go to ${book}.`],
  });
  if (column === undefined) {
    if (soleBook !== undefined) return into(soleBook, "No column names a portfolio");
    const cause = books.length === 0 ? EXPECTED_COLUMNS : `no column names a portfolio; add one, or ${CHOOSE}`;
    throw new InputError(cause, headerPlace);
  }
  const accounts = [...new Set(entries.flatMap(({ portfolio, isDamaged }) => (isDamaged ? [] : (portfolio ?? []))))];
  const isOfBooks = /portfolio|book|desk/i.test(header[column]) || accounts.some((name) => books.includes(name));
  if (!symbols || isOfBooks || entries.length === 0) return { entries, notes: [] };
  const why = `No portfolio is named ${quoteAll(accounts) || `under ${quote(header[column])}`}`;
  if (soleBook !== undefined && (accounts.length < 2 || isBookChosen)) return into(soleBook, why);
  if (entries.every(({ isPlain }) => isPlain) && accounts.length < 2) return { entries, notes: [] };
  const cause = `the accounts ${quoteAll(accounts)} name no portfolio; name a portfolio after each, or to put all in one, ${CHOOSE}`;
  throw new InputError(cause, headerPlace);
}
