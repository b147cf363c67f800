import { listed } from "../../../src/wording.js";
import { columnsOf } from "../table/headings.js";
import { openParts, type Table } from "../table/table.js";
import { MOVEMENT_TITLE } from "../vendors/trade-words.js";
import { quote } from "../wording.js";

/** A statement keeps transfers and corporate actions apart from its trades, and its long list of tables would hide them. */
export async function unbookedMovements({ path, format, notes }: Table): Promise<string[]> {
  const parts = notes.length === 0 ? [] : ((await openParts(path, format)) ?? []);
  return parts.flatMap(({ title = "", header, body }) => {
    const [quantity] = MOVEMENT_TITLE.test(title) ? columnsOf(header, "quantity") : [];
    const lines = body.filter(({ cells }) => /[1-9]/.test(String(cells[quantity] ?? ""))).map(({ line }) => `${line}`);
    if (lines.length === 0) return [];
    const remedy = "list a split under its instrument, and add anything else to the trades";
    return [`Line ${listed(lines)}: ${quote(title)} moves units, which the trades do not hold; ${remedy}.`];
  });
}
