import type { Day } from "../../market/hours/calendar.js";
import { DAYS_PER_YEAR, firstAfter } from "./dates.js";
import type { Pillar } from "./pillar.js";

/** Payments in order of date. One that falls on the day of a valuation has been made. */
export interface CashFlows {
  readonly days: readonly Day[];
  readonly amounts: readonly number[];
}

export interface PresentValue {
  readonly value: number;
  /** Its derivative in each pillar's quote. */
  readonly perQuote: readonly number[];
  /** The same in the spread. */
  readonly perSpread: number;
}

/** The curve of one day and one set of quotes, up to its last pillar. A longer one builds on it. */
export class DiscountCurve {
  readonly pillars: readonly Pillar[];
  /** −ln(discount factor) at time 0, and then at each pillar. */
  readonly exponents: readonly number[];
  readonly isPlausible: boolean;
  /** The sum of the discount factors of the half-yearly dates that it covers. */
  private readonly annuity: number;
  private rows: readonly (readonly number[])[] | undefined;

  constructor(
    readonly day: Day,
    pillar: Pillar,
    private readonly percent: number,
    readonly shorter: DiscountCurve | undefined,
  ) {
    const [pillars, exponents, annuity] = [shorter?.pillars ?? [], shorter?.exponents ?? [0], shorter?.annuity ?? 0];
    const previous = exponents[pillars.length];
    const own = pillar.solve(percent, previous, annuity);
    this.pillars = [...pillars, pillar];
    this.exponents = [...exponents, own];
    this.isPlausible = (shorter?.isPlausible ?? true) && pillar.isPlausible(previous, own);
    this.annuity = annuity + pillar.annuityWithin(previous, own);
  }

  discountFactor(day: Day): number {
    return this.valueOf({ days: [day], amounts: [1] }, 0);
  }

  /**
   * @param spread Added to the continuously compounded zero rate, as a decimal.
   * @param visit Takes each flow's present value, its time, and the place of the pillar in whose stretch it falls.
   */
  valueOf(
    { days, amounts }: CashFlows,
    spread: number,
    visit?: (worth: number, years: number, place: number) => void,
  ): number {
    const { pillars, exponents, day } = this;
    let [value, k] = [0, 0];
    for (let i = firstAfter(days, day); i < days.length; i++) {
      const years = (days[i] - day) / DAYS_PER_YEAR;
      while (k < pillars.length - 1 && years > pillars[k].years) k++;
      const worth =
        amounts[i] * Math.exp(-pillars[k].exponentAt(years, exponents[k], exponents[k + 1]) - spread * years);
      visit?.(worth, years, k);
      value += worth;
    }
    return value;
  }

  presentValue(flows: CashFlows, spread: number): PresentValue {
    const perExponent = this.exponents.map(() => 0);
    let perSpread = 0;
    const value = this.valueOf(flows, spread, (worth, years, k) => {
      this.addSlopes(perExponent, worth, years, k);
      perSpread -= worth * years;
    });
    return { value, perQuote: this.inQuotes(perExponent, this.jacobian), perSpread };
  }

  /** For each pillar, its exponent's derivative in the quotes up to its own. */
  private get jacobian(): readonly (readonly number[])[] {
    this.rows ??= [...(this.shorter?.jacobian ?? []), this.lastRow()];
    return this.rows;
  }

  private lastRow(): number[] {
    const { pillars, exponents, percent } = this;
    const last = pillars.length - 1;
    const { years, isPar, isBond } = pillars[last];
    const discount = Math.exp(-exponents[last + 1]);
    if (!isBond) return pillars.map((_, k) => (k === last ? ((isPar ? discount : 1) * years) / 100 : 0));
    // The par bond stays at par, so the changes that come through its coupon and through the exponents cancel.
    const perExponent = exponents.map(() => 0);
    this.addSlopes(perExponent, discount, years, last);
    for (const [k, pillar] of pillars.entries())
      for (const at of pillar.halfYears) {
        const worth = (percent / 200) * Math.exp(-pillar.exponentAt(at, exponents[k], exponents[k + 1]));
        this.addSlopes(perExponent, worth, at, k);
      }
    const perQuote = [...this.inQuotes(perExponent, this.shorter?.jacobian ?? []), this.annuity / 200];
    return perQuote.map((slope) => -slope / perExponent[last + 1]);
  }

  private addSlopes(perExponent: number[], worth: number, years: number, k: number): void {
    perExponent[k] -= worth * this.pillars[k].previousWeight(years);
    perExponent[k + 1] -= worth * this.pillars[k].ownWeight(years);
  }

  private inQuotes(perExponent: readonly number[], jacobian: readonly (readonly number[])[]): number[] {
    const perQuote = jacobian.map(() => 0);
    for (let k = 0; k < jacobian.length; k++)
      for (let j = 0; j <= k; j++) perQuote[j] += perExponent[k + 1] * jacobian[k][j];
    return perQuote;
  }
}
