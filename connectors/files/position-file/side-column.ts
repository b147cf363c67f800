import { InputError } from "../../../src/errors.js";
import { columnsOf } from "../table/headings.js";
import { isFilled, mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { quote } from "../wording.js";
import { namingColumns } from "./column-advice.js";
import { fieldColumns } from "./headings.js";

/** Under these, long and short say how long a lot has been held, or rate a security. */
const NO_SIDE = /term|period|rating|gain|tax/i;

/** A column of sides that is passed over would turn every short position long. */
export function sideColumn(
  { header, headerPlace, sample }: Table,
  used: { readonly symbol: number; readonly quantity: number; readonly portfolio?: number },
): number | undefined {
  const headed = [...columnsOf(header, "side"), ...fieldColumns(header, "side")];
  const named = headed.find((column) => mostly(sample, column, isFilled));
  if (named !== undefined) return named;
  const others = [...header.keys()].filter((column) => column !== used.symbol && !NO_SIDE.test(header[column]));
  const holds = (words: RegExp) => (column: number) => mostly(sample, column, (cell) => words.test(String(cell)));
  const hasBoth = (column: number): boolean =>
    ["L", "S"].every((letter) => sample.some(({ cells }) => cells[column] === letter));
  const worded = others.find(holds(/^(?:long|short|buy|sell)$/i));
  const likely =
    worded ?? others.filter((column) => column !== used.portfolio && hasBoth(column)).find(holds(/^[LS]$/));
  if (likely === undefined || /long.?short/i.test(header[likely])) return likely;
  if (likely === worded && /^pos|type$/i.test(header[likely])) return likely;
  const cause = `the column ${quote(header[likely])} may give the side of each position; if so, head it "side"`;
  throw new InputError(`${cause}, or ${namingColumns({ ...used, side: likely })}; if not, remove it`, headerPlace);
}
