import type { Day } from "../../market/hours/calendar.js";
import { addMonths } from "./dates.js";

export const CURVE_QUOTES = ["par", "zero"] as const;

/** A length of time in one of the two units. The other is zero. */
export interface Term {
  readonly months: number;
  readonly days: number;
}

export interface Tenor extends Term {
  /** As the config spells it. */
  readonly tenor: string;
  /** It is quoted in per cent, and moves in differences. */
  readonly symbol: string;
}

export interface CurveDefinition {
  readonly name: string;
  /** Par yields, or continuously compounded zero rates. */
  readonly quotes: (typeof CURVE_QUOTES)[number];
  readonly currency: string;
  /** The shortest first. */
  readonly tenors: readonly Tenor[];
}

/** One basis point of a quote in per cent. */
export const BASIS_POINT = 0.01;

const UNITS: Readonly<Record<string, Term>> = {
  D: { months: 0, days: 1 },
  W: { months: 0, days: 7 },
  M: { months: 1, days: 0 },
  Y: { months: 12, days: 0 },
};

/** Reads `1D`, `6W`, `3M` or `10Y`. */
export function parseTerm(text: string): Term | undefined {
  const [, count, unit] = /^([1-9]\d{0,2})([DWMY])$/.exec(text.toUpperCase()) ?? [];
  if (unit === undefined) return undefined;
  return { months: Number(count) * UNITS[unit].months, days: Number(count) * UNITS[unit].days };
}

export function meanDaysOf({ months, days }: Term): number {
  return (months * 365.25) / 12 + days;
}

export function pillarDate(day: Day, { months, days }: Term): Day {
  return addMonths(day, months) + days;
}

/** Whether its par yield is that of a bond with a coupon every six months, and not simple interest. */
export function paysCoupons({ tenor, months }: Tenor): boolean {
  return months > 12 || tenor.toUpperCase() === "1Y";
}
