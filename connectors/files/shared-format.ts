import type { FileFormat } from "../../src/config/connectors.js";
import { roleOf } from "./table/headings.js";

// One set of options serves a file of positions and the files of prices, but its `columns` can be of only one kind.

function arePositions(columns: readonly string[] = []): boolean {
  const roles = columns.map(roleOf);
  // A file of trades has quantities too.
  const areTrades = roles.includes("time") && (roles.includes("price") || roles.includes("close"));
  return roles.includes("quantity") && !areTrades;
}

export function formatOfPositions({ decimal, encoding, sheet, table, columns }: FileFormat): FileFormat {
  return { decimal, encoding, sheet, table, columns: arePositions(columns) ? columns : undefined };
}

export function formatOfPrices(format: FileFormat): FileFormat {
  return arePositions(format.columns) ? { ...format, columns: undefined } : format;
}
