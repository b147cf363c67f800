import { columnsOf, plainHeading } from "../table/headings.js";
import { POSITION_HEADINGS } from "../vendors/position-headings.js";

export type Field = keyof typeof POSITION_HEADINGS;

const FIELDS = Object.keys(POSITION_HEADINGS) as Field[];
const SPELLINGS = new Map(FIELDS.map((field) => [field, POSITION_HEADINGS[field].split(/\s+/).map(plainHeading)]));
const REMARK = /\s?(?:\([^()%]*\)|\p{Sc})$/u;

/** The columns of a field, the likeliest first. "Value ($)" is a value, but "Long ($)" is no quantity. */
export function fieldColumns(header: readonly string[], field: Field): number[] {
  const plain = header.map((heading) => plainHeading(/quantity/i.test(field) ? heading : heading.replace(REMARK, "")));
  return (SPELLINGS.get(field) ?? []).flatMap((spelling) => [...plain.keys()].filter((i) => plain[i] === spelling));
}

/** The likeliest first. */
export function symbolColumns(header: readonly string[]): number[] {
  const general = columnsOf(header, "symbol");
  return [...new Set([...fieldColumns(header, "ticker"), ...general, ...fieldColumns(header, "identifier")])];
}

export function unitColumns(header: readonly string[]): number[] {
  return [...new Set([...columnsOf(header, "quantity"), ...fieldColumns(header, "quantity")])];
}

/** Whether the headings name a symbol and a quantity of it. */
export function namesHoldings(header: readonly string[]): boolean {
  const quantities = [unitColumns(header), columnsOf(header, "vagueQuantity"), fieldColumns(header, "longQuantity")];
  return symbolColumns(header).length > 0 && quantities.some((columns) => columns.length > 0);
}
