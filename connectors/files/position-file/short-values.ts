import type { Table } from "../table/table.js";
import type { Entry } from "./entries.js";
import { fieldColumns } from "./headings.js";

/** "short" where the value is minus units times price. Otherwise it may be a derivative's loss, and is a "doubt". */
export type ValueSign = (entry: Entry) => "short" | "doubt" | undefined;

/** Of a share, and of an option on 100. */
const MULTIPLIERS = [1, 100];

/** Some reports leave all quantities unsigned, and show a short position only by its negative value. */
export function valueSigns({ header }: Table, entries: readonly Entry[]): ValueSign {
  const [column] = fieldColumns(header, "value");
  // An amount may be what was paid.
  const isTelling = !/amount|balance/i.test(header[column] ?? "") && entries.every(({ quantity = 0 }) => quantity >= 0);
  return ({ quantity = 0, price = 0, value = 0 }) => {
    if (!isTelling || value >= 0 || price < 0) return undefined;
    return MULTIPLIERS.some((size) => Math.abs((quantity * price * size) / value + 1) < 0.01) ? "short" : "doubt";
  };
}
