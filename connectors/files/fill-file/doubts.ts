// Histories whose rows look like plain trades, but would leave wrong positions if they were booked so.
import { InputError } from "../../../src/errors.js";
import { type Cell, mostly, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { CLOSING_EFFECT } from "../vendors/trade-words.js";
import { quote } from "../wording.js";
import type { Said } from "./actions.js";
import type { FillColumns } from "./columns.js";
import { headed } from "./headings.js";

const YES = /^(?:y|yes|true|x|ja)$/i;

/** Why the row cannot be booked as it stands. */
export function doubtOf({ words }: Said, { cells }: Row, { voided }: FillColumns): string | undefined {
  if (voided !== undefined && YES.test(String(cells[voided])))
    return "the row is marked as cancelled; remove it, and any other row of the same trade";
  // Long beside Close may be the side of the position, which is then sold, or that of the trade.
  const effect = /^(?:long|short)$/i.test(words) ? cells.find((cell) => CLOSING_EFFECT.test(String(cell))) : undefined;
  if (effect === undefined) return undefined;
  return `${quote(words)} beside ${quote(effect)} may be a purchase or a sale; write Buy or Sell in its place`;
}

/** A report of closed positions, booked by its sides, would leave them all open. */
export function requireSingleTrades({ header, headerPlace, sample }: Table): void {
  const isTime = (cell: Cell): boolean => /\d/.test(String(cell));
  const [opening, closing] = (["opening", "closing"] as const).map((name) =>
    headed(header, name).find((column) => mostly(sample, column, isTime)),
  );
  if (opening === undefined || closing === undefined) return;
  const cause = `each row has both ${quote(header[opening])} and ${quote(header[closing])}, so it is two trades`;
  throw new InputError(`${cause}; give each purchase and each sale a row of its own, with one time`, headerPlace);
}
