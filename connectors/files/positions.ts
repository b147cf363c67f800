import type { FileFormat } from "../../src/config/connectors.js";
import type { FilePosition } from "../../src/config/filed-positions.js";
import { InputError } from "../../src/errors.js";
import { MAX_POSITION_ROWS } from "./limits.js";
import { namingColumns } from "./position-file/column-advice.js";
import { findPositionColumns, type PositionColumns } from "./position-file/columns.js";
import { requireOneDate, severalDatesNotes } from "./position-file/dates.js";
import { entriesOf } from "./position-file/entries.js";
import { describePassedOver, Findings, type PassedOver } from "./position-file/findings.js";
import { LotReader } from "./position-file/lots.js";
import { namesakeNotes } from "./position-file/namesakes.js";
import { withoutRepeatedLots } from "./position-file/summaries.js";
import { withoutSumOfAccounts } from "./position-file/summing-account.js";
import type { Row } from "./table/rows.js";
import { openTables, type Table } from "./table/table.js";
import { count, quote } from "./wording.js";

export interface PositionFile {
  /** One for each portfolio or account and symbol, in order of first mention. */
  readonly positions: readonly FilePosition[];
  readonly passedOver: readonly PassedOver[];
  /** Which columns are used. */
  readonly columns: readonly string[];
  /** Each guess that can change a figure. */
  readonly notes: readonly string[];
}

export async function openPositionFile(path: string, format: FileFormat = {}): Promise<PositionFile> {
  const tables = await openTables(path, format, "positions");
  const findings = new Findings();
  const read = [];
  for (const table of tables) read.push(await readTable(table, findings));
  const positions = addedUp(read.flatMap(({ lots }) => lots));
  if (positions.length === 0) {
    const cash = describePassedOver(findings.passedOver).map((note) => `. ${note}`);
    throw new InputError(`no row holds a position${cash.join("")}`, { file: path });
  }
  if (!read[0].columns.areSurelyUnits) requireNotWeights(tables[0], read[0].columns, positions);
  return {
    positions,
    passedOver: findings.passedOver,
    columns: [...new Set(read.map(({ columns }, i) => describeColumns(tables[i], columns)))],
    notes: [...tables[0].notes, ...read.flatMap(({ notes }) => notes), ...findings.notes()],
  };
}

/** All that a command which uses the file must show. */
export function notesOn({ notes, passedOver }: PositionFile): string[] {
  return [...notes, ...describePassedOver(passedOver)];
}

/** One position for each portfolio and symbol, in order of first mention. */
export async function readPositions(path: string, format: FileFormat = {}): Promise<FilePosition[]> {
  const { positions } = await openPositionFile(path, format);
  return addedUp(positions.map(({ account, ...position }) => position));
}

async function readTable(
  table: Table,
  findings: Findings,
): Promise<{ lots: FilePosition[]; columns: PositionColumns; notes: string[] }> {
  const columns = findPositionColumns(table);
  const rows = await rowsOf(table, columns);
  requireOneDate(table, rows);
  const apart = withoutSumOfAccounts(await entriesOf(table, columns, rows), columns);
  const { entries, notes: lotNotes } = withoutRepeatedLots(apart.entries, columns);
  const notes = [...apart.notes, ...lotNotes, ...severalDatesNotes(table, entries, columns), ...namesakeNotes(entries)];
  const last = entries.findLast(({ quantity }) => quantity !== undefined);
  const reader = new LotReader(table, columns, findings, entries);
  return { lots: entries.flatMap((entry) => reader.read(entry, entry === last) ?? []), columns, notes };
}

async function rowsOf(table: Table, columns: PositionColumns): Promise<Row[]> {
  // A first holding without its quantity looks like a title, and must not be lost as one.
  const rows = table.headRows.filter(({ line, cells }) =>
    columns.hasHeader ? line > table.headerPlace.line : /^[A-Z\d.-]+$/.test(String(cells[columns.symbol] ?? "")),
  );
  for await (const chunk of table.chunks()) {
    for (const row of chunk) rows.push(row);
    if (rows.length > MAX_POSITION_ROWS) {
      const cause = `the file has more than the limit of ${count(MAX_POSITION_ROWS)} rows`;
      throw new InputError(cause, { file: table.path });
    }
  }
  return rows;
}

function addedUp(lots: readonly FilePosition[]): FilePosition[] {
  const positions = new Map<string, FilePosition>();
  for (const lot of lots) {
    const key = JSON.stringify([lot.portfolio, lot.account, lot.symbol]);
    positions.set(key, { ...lot, quantity: (positions.get(key)?.quantity ?? 0) + lot.quantity });
  }
  return [...positions.values()];
}

function describeColumns({ header }: Table, columns: PositionColumns): string {
  const name = (column: number): string => (header[column] ? quote(header[column]) : `column ${column + 1}`);
  const { symbol, quantity, shortQuantity, side, portfolio } = columns;
  const others = Object.entries({
    "less the short units": shortQuantity,
    "the side": side,
    "the portfolio": portfolio,
  });
  const more = others.map(([what, column]) => (column === undefined ? "" : `, ${what} ${name(column)}`));
  return `The symbol is ${name(symbol)}, the units ${name(quantity)}${more.join("")}.`;
}

/** Fractions that add up to 1 or 100, net or gross, are weights unless a heading says that they are units. */
function requireNotWeights({ headerPlace }: Table, columns: PositionColumns, positions: readonly FilePosition[]): void {
  const book = positions.filter(({ portfolio }) => portfolio === positions[0].portfolio);
  const net = book.reduce((sum, { quantity }) => sum + quantity, 0);
  const gross = book.reduce((sum, { quantity }) => sum + Math.abs(quantity), 0);
  const whole = [1, 100].find((total) => [net, gross].some((sum) => Math.abs(sum / total - 1) < 0.011));
  if (whole === undefined || book.every(({ quantity }) => Number.isInteger(quantity))) return;
  const { symbol, quantity, side, portfolio } = columns;
  const cause = `the numbers add up to ${whole}, as weights do, but units are needed`;
  const remedy =
    columns.shortQuantity === undefined
      ? namingColumns({ symbol, quantity, side, portfolio })
      : "net them in one column, headed quantity";
  throw new InputError(`${cause}; if they are units, ${remedy}`, headerPlace);
}
