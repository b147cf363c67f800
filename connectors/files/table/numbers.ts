import { InputError } from "../../../src/errors.js";
import { requireDecoded } from "../text.js";
import { quote, settleWith } from "../wording.js";
import { DECIMAL_MARKS, type DecimalMark, parseNumber } from "./number-spellings.js";
import type { Row } from "./rows.js";
import type { Table } from "./table.js";

export interface NumberReader {
  readonly notes: readonly string[];
  /** Undefined for a cell that is missing or not a number. Throws for one that could be either of two. */
  read(row: Row, column: number): number | undefined;
}

/** Settles the decimal mark for the given columns, reading no further than the first rows that show it. */
export async function numberReader(table: Table, columns: readonly number[]): Promise<NumberReader> {
  const mark = table.format.decimal ?? (await findMark(table, columns));
  return {
    notes: mark === "," ? ["Numbers have a decimal comma."] : [],
    read({ cells, line }: Row, column: number): number | undefined {
      const cell = cells[column] ?? "";
      const value = parseNumber(cell, mark ?? ".");
      if (typeof cell === "number") return value;
      if (value === undefined) requireDecoded(cell, { file: table.path, line });
      if (mark !== undefined) return value;
      const byComma = parseNumber(cell, ",");
      if (value === undefined || byComma === undefined || value === byComma) return value;
      const cause = `${quote(cell)} is ${value} with a decimal point and ${byComma} with a decimal comma`;
      throw new InputError(`${cause}; ${settleWith("decimal", ".")}, or the same with ","`, { file: table.path, line });
    },
  };
}

async function findMark(table: Table, columns: readonly number[]): Promise<DecimalMark | undefined> {
  // Unless the file shows otherwise, 1.234 is a decimal in JSON and between commas.
  const pointIsUsual = table.delimiter === "," || table.isJson;
  const sampled = vote(table.sample, columns, pointIsUsual);
  if (sampled || table.sample.every(({ cells }) => columns.every((column) => typeof cells[column] === "number"))) {
    return sampled;
  }
  for await (const rows of table.chunks()) {
    const mark = vote(rows, columns, pointIsUsual);
    if (mark) return mark;
  }
  return vote(table.sample, [...table.header.keys()], pointIsUsual);
}

/** One mistyped cell must not make all the others a thousand times larger. */
const LEAST_SHARE_OF_EVIDENCE = 0.1;

function vote(rows: readonly Row[], columns: readonly number[], pointIsUsual: boolean): DecimalMark | undefined {
  const votes = { ".": 0, ",": 0 };
  let doubtful = 0;
  for (const { cells, fault } of rows) {
    for (const column of fault ? [] : columns) {
      const cell = cells[column];
      if (typeof cell !== "string" || !/[.,]/.test(cell)) continue;
      const marks = DECIMAL_MARKS.filter((mark) => parseNumber(cell, mark) !== undefined);
      if (marks.length === 1) votes[marks[0]]++;
      else if (marks.length === 2 && pointIsUsual && cell.includes(".")) votes["."]++;
      else if (marks.length === 2) doubtful++;
    }
  }
  const leader = votes[","] > votes["."] ? "," : ".";
  return votes[leader] > LEAST_SHARE_OF_EVIDENCE * doubtful ? leader : undefined;
}
