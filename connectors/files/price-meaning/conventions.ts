import { plainHeading } from "../table/headings.js";
import type { Table } from "../table/table.js";
import { PRICE_CONVENTIONS, type PriceConvention } from "../vendors/price-units.js";

/** Those whose vendor the headings show. The file's own count too, where `columns` has replaced them. */
export function conventionsOf({ header, headRows }: Table): PriceConvention[] {
  const names = new Set([header, ...headRows.map(({ cells }) => cells)].flat().map(plainHeading));
  return PRICE_CONVENTIONS.filter(({ signs }) => signs.split(" ").some((sign) => names.has(sign)));
}

/** The columns of closes in which a minus marks a midpoint, the likeliest first. */
export function signedCloses(table: Table): number[] {
  const names = table.header.map(plainHeading);
  const headings = conventionsOf(table).flatMap(({ midpointsUnder }) => midpointsUnder?.split(" ") ?? []);
  return headings.map((heading) => names.indexOf(heading)).filter((column) => column >= 0);
}
