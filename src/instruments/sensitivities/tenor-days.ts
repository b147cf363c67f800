import { meanDaysOf, parseTerm } from "../rates/curve-definition.js";

/** The mean length of a tenor such as `3M`, by which tenors are ordered and interpolated. NaN if it is none. */
export function daysOf(tenor: string): number {
  const term = parseTerm(tenor);
  return term ? meanDaysOf(term) : Number.NaN;
}
