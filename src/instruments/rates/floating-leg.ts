import type { Day } from "../../market/hours/calendar.js";
import type { Fixing } from "../pricer.js";
import { firstAfter } from "./dates.js";
import type { DiscountCurve } from "./discount-curve.js";

/** Floating rates are simple interest on act/360. */
const BASIS = 360;
/** Across a weekend with holidays, the first bar after a reset date counts as having seen it. */
const MAX_DAYS_UNSEEN = 5;
/** Further than this from the curve's rate on the reset date, a configured fixing is probably of another period. */
const MAX_FIXING_GAP = 0.005;

export interface FloatingTerms {
  /** Each period's first day, and then the last one's end. */
  readonly dates: readonly Day[];
  /** By reset date. */
  readonly fixings: ReadonlyMap<Day, number>;
  readonly currentFixing: number | undefined;
}

/** What has been paid, and the one payment that is worth as much as all that is to come. */
export interface FloatingClaim {
  readonly cash: number;
  readonly day: Day;
  readonly amount: number;
}

/** Floating interest on 1 of notional, which is repaid at the end. It is worth par on each reset date. */
export class FloatingLeg {
  constructor(
    private readonly terms: FloatingTerms,
    private readonly fixing: Fixing | undefined,
  ) {}

  /** What is known after a bar of the day. Before the start, the first period's forward rate stands in. */
  fixingOn(day: Day, curveOn: () => DiscountCurve): Fixing | undefined {
    const { terms, fixing } = this;
    const { dates, currentFixing } = terms;
    if (day >= dates[dates.length - 1]) return fixing;
    const period = Math.max(0, this.periodOn(day));
    const resetDay = dates[period];
    const isFixed = fixing?.resetDay === resetDay && fixing.seenDay >= resetDay && day > resetDay;
    const isBound = fixing?.given?.rate === currentFixing;
    if (isFixed && isBound && fixing.seenDay === day) return fixing;
    const given = this.givenOn(day);
    if (isFixed) return { ...fixing, seenDay: day, given };
    const [curve, from, to] = [curveOn(), Math.max(day, resetDay), dates[period + 1]];
    const growth = (from > day ? curve.discountFactor(from) : 1) / curve.discountFactor(to);
    const rate = ((growth - 1) * BASIS) / (to - from);
    const wasWatching = fixing !== undefined && fixing.seenDay < resetDay && day - resetDay <= MAX_DAYS_UNSEEN;
    return { resetDay, seenDay: day, rate, isEstimate: day > resetDay && !wasWatching, given };
  }

  caveatOn(day: Day): string | undefined {
    const { fixing, terms } = this;
    const resetDay = terms.dates[this.periodOn(day)];
    if (!fixing || fixing.resetDay !== resetDay || terms.fixings.has(resetDay)) return undefined;
    if (fixing.given?.resetDay !== resetDay)
      return fixing.isEstimate
        ? "the running period's fixing is estimated from the curve: give it in fixings"
        : undefined;
    return !fixing.isEstimate && Math.abs(fixing.given.rate - fixing.rate) > MAX_FIXING_GAP
      ? "currentFixing is far from the curve's rate on the reset date, and may be of another period"
      : undefined;
  }

  /** @param from The date of the latest bar. */
  claim(from: Day, day: Day): FloatingClaim {
    const { dates } = this.terms;
    const period = this.periodOn(day);
    let cash = 0;
    // A period that lies wholly within a horizon pays the latest rate.
    for (let past = Math.max(0, this.periodOn(from)); past < period; past++)
      cash += ((this.knownRate(past, day) ?? this.fixing?.rate ?? 0) * (dates[past + 1] - dates[past])) / BASIS;
    if (period < 0) return { cash, day: dates[0], amount: 1 };
    if (period === dates.length - 1) return { cash: cash + 1, day, amount: 0 };
    const [start, end] = [dates[period], dates[period + 1]];
    const rate = this.knownRate(period, day);
    if (rate !== undefined) return { cash, day: end, amount: 1 + (rate * (end - start)) / BASIS };
    // At the day's own rate to the period's end, (1 + rate × length) × DF = stretch + (1 − stretch) × DF.
    const stretch = (end - start) / (end - day);
    return { cash: cash + stretch, day: end, amount: 1 - stretch };
  }

  /** −1 before the start. */
  private periodOn(day: Day): number {
    return firstAfter(this.terms.dates, day) - 1;
  }

  /** A rate from the curve follows it until its reset date is over. */
  private knownRate(period: number, day: Day): number | undefined {
    const { fixing, terms } = this;
    const resetDay = terms.dates[period];
    const dated = terms.fixings.get(resetDay);
    if (dated !== undefined || !fixing) return dated;
    if (fixing.given?.resetDay === resetDay) return fixing.given.rate;
    return fixing.resetDay === resetDay && fixing.seenDay >= resetDay && day > resetDay ? fixing.rate : undefined;
  }

  /** `currentFixing` is of the period that was running when it was first met. */
  private givenOn(day: Day): Fixing["given"] {
    const { currentFixing: rate, dates } = this.terms;
    if (rate === undefined) return undefined;
    return this.fixing?.given?.rate === rate ? this.fixing.given : { rate, resetDay: dates[this.periodOn(day)] };
  }
}
