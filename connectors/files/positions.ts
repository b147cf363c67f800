import type { FileFormat } from "../../src/config/connectors.js";
import type { FilePosition } from "../../src/config/filed-positions.js";
import { InputError } from "../../src/errors.js";
import { MAX_POSITION_ROWS } from "./limits.js";
import { findPositionColumns } from "./position-file/columns.js";
import { LotReader } from "./position-file/lots.js";
import { isNumeric } from "./table/number-spellings.js";
import { numberReader } from "./table/numbers.js";
import { openTable, type Table } from "./table/table.js";
import { count, settleWith } from "./wording.js";

/** One position for each portfolio and symbol, in order of first mention. */
export async function readPositions(path: string, format: FileFormat = {}): Promise<FilePosition[]> {
  const table = await openTable(path, format, "positions");
  const columns = findPositionColumns(table);
  const lots = new LotReader(table, columns, await numberReader(table, [columns.quantity]));
  // A first holding without its quantity looks like a title, and must not be lost as one.
  const rows = table.headRows.filter(({ line, cells }) =>
    columns.hasHeader ? line > table.headerPlace.line : /^[A-Z\d.-]+$/.test(String(cells[columns.symbol] ?? "")),
  );
  for await (const chunk of table.chunks()) {
    for (const row of chunk) rows.push(row);
    if (rows.length > MAX_POSITION_ROWS) {
      throw new InputError(`the file has more than the limit of ${count(MAX_POSITION_ROWS)} rows`, { file: path });
    }
  }
  const lastLine = rows.findLast(({ cells }) => isNumeric(cells[columns.quantity] ?? ""))?.line;
  const positions = new Map<string, FilePosition>();
  for (const row of rows) {
    const lot = lots.read(row, row.line === lastLine);
    if (!lot) continue;
    const key = JSON.stringify([lot.portfolio, lot.symbol]);
    positions.set(key, { ...lot, quantity: (positions.get(key)?.quantity ?? 0) + lot.quantity });
  }
  if (positions.size === 0) throw new InputError("no row holds a position", { file: path });
  if (!columns.areSurelyUnits) requireNotWeights(table, [...positions.values()]);
  return [...positions.values()];
}

/** Fractions that add up to 1 or 100, net or gross, are weights unless a heading says that they are units. */
function requireNotWeights({ headerPlace }: Table, positions: readonly FilePosition[]): void {
  const book = positions.filter(({ portfolio }) => portfolio === positions[0].portfolio);
  const net = book.reduce((sum, { quantity }) => sum + quantity, 0);
  const gross = book.reduce((sum, { quantity }) => sum + Math.abs(quantity), 0);
  const whole = [1, 100].find((total) => [net, gross].some((sum) => Math.abs(sum / total - 1) < 0.011));
  if (whole === undefined || book.every(({ quantity }) => Number.isInteger(quantity))) return;
  const cause = `the numbers add up to ${whole}, as weights do, but units are needed`;
  throw new InputError(`${cause}; if they are units, ${settleWith("columns", "symbol,quantity")}`, headerPlace);
}
