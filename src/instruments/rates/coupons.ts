import { z } from "zod";
import type { Day } from "../../market/hours/calendar.js";
import { addMonths, days360, firstAfter } from "./dates.js";
import type { CashFlows } from "./discount-curve.js";

export const DAY_COUNTS = ["act/act", "30/360"] as const;
export const dayCount = z.string().toLowerCase().pipe(z.enum(DAY_COUNTS));

export interface CouponTerms {
  /** A year's, as a decimal. */
  readonly rate: number;
  readonly start: Day;
  readonly end: Day;
  /** Payments in a year. */
  readonly frequency: number;
  readonly dayCount: (typeof DAY_COUNTS)[number];
  readonly endOfMonth: boolean;
}

/** They run back from the end, and the first is the last on or before the start. */
export function regularDates(start: Day, end: Day, frequency: number, endOfMonth: boolean): Day[] {
  const dates = [end];
  while (dates[dates.length - 1] > start) dates.push(addMonths(end, (-12 / frequency) * dates.length, endOfMonth));
  return dates.reverse();
}

/** Fixed coupons on 1 of face, which is repaid with the last. The first period may be short. */
export class Coupons implements CashFlows {
  readonly days: readonly Day[];
  readonly amounts: readonly number[];
  private readonly regular: readonly Day[];

  constructor(private readonly terms: CouponTerms) {
    this.regular = regularDates(terms.start, terms.end, terms.frequency, terms.endOfMonth);
    this.days = this.regular.slice(1);
    this.amounts = this.days.map((day, period) => this.interest(period, day) + (day === terms.end ? 1 : 0));
  }

  accruedOn(day: Day): number {
    const { start, end } = this.terms;
    return day > start && day < end ? this.interest(firstAfter(this.days, day), day) : 0;
  }

  /** From the start of a period to a day in it. act/act is the ICMA rule. */
  private interest(period: number, day: Day): number {
    const { rate, start, frequency, dayCount: basis } = this.terms;
    const [before, after] = [this.regular[period], this.regular[period + 1]];
    const from = Math.max(start, before);
    return rate * (basis === "30/360" ? days360(from, day) / 360 : (day - from) / (after - before) / frequency);
  }
}

/** What is paid after one day, up to and including another. */
export function paidBetween({ days, amounts }: CashFlows, from: Day, until: Day): number {
  let paid = 0;
  for (let i = firstAfter(days, from); i < days.length && days[i] <= until; i++) paid += amounts[i];
  return paid;
}
