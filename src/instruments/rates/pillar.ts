// A curve is known by its exponents, −ln(discount factor), at its pillars. Every other exponent is linear in two of them.

import type { Day } from "../../market/hours/calendar.js";
import { clamp } from "../../math/moments.js";
import { type CurveDefinition, paysCoupons, pillarDate, type Tenor } from "./curve-definition.js";
import { addMonths, DAYS_PER_YEAR } from "./dates.js";

/** Par yields that no curve can meet, as a wild scenario may hold, get the nearest of these forward rates. */
const [MIN_FORWARD, MAX_FORWARD] = [-1, 2];
const ROUNDING = 1e-9;
const MAX_NEWTON_STEPS = 50;
/** Newton's error after a step is about the square of that step. */
const LAST_STEP = 1e-8;

/** One tenor as seen from one day, with the stretch of the curve that it ends. */
export class Pillar {
  readonly years: number;
  /** Where the stretch begins. */
  readonly fromYears: number;
  /** The times in the stretch at which par bonds pay their coupons. */
  readonly halfYears: readonly number[];
  readonly isPar: boolean;
  /** Its quote is the coupon of a bond that is worth par. */
  readonly isBond: boolean;

  constructor(
    quotes: CurveDefinition["quotes"],
    day: Day,
    tenor: Tenor,
    readonly previous: Pillar | undefined,
  ) {
    const yearsTo = (later: Day): number => (later - day) / DAYS_PER_YEAR;
    this.isPar = quotes === "par";
    this.years = yearsTo(pillarDate(day, tenor));
    this.fromYears = previous?.years ?? 0;
    this.isBond = this.isPar && paysCoupons(tenor);
    const length = this.isPar ? Math.ceil(2 * this.years) : 0;
    this.halfYears = Array.from({ length }, (_, i) => yearsTo(addMonths(day, 6 * (i + 1)))).filter(
      (years) => years > this.fromYears && years <= this.years,
    );
  }

  /** The weight of its own exponent in that of a time in its stretch, or beyond it if it is the last. */
  ownWeight(years: number): number {
    const share = this.shareOf(years);
    return this.isPar ? share : (share * years) / this.years;
  }

  /** The same of the previous pillar's. */
  previousWeight(years: number): number {
    if (!this.previous) return 0;
    const share = 1 - this.shareOf(years);
    return this.isPar ? share : (share * years) / this.fromYears;
  }

  exponentAt(years: number, previous: number, own: number): number {
    return this.previousWeight(years) * previous + this.ownWeight(years) * own;
  }

  /**
   * The exponent at which its quote holds.
   * @param annuity The sum of the discount factors of its coupons up to the previous pillar.
   */
  solve(percent: number, previous: number, annuity: number): number {
    const { years, fromYears } = this;
    const rate = percent / 100;
    if (!this.isPar) return rate * years;
    const [least, most] = [previous + MIN_FORWARD * (years - fromYears), previous + MAX_FORWARD * (years - fromYears)];
    if (!this.isBond) return Math.log1p(Math.max(rate * years, Math.expm1(MIN_FORWARD * years)));
    const coupon = rate / 2;
    let own = clamp(rate * years, least, most);
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      let slope = Math.exp(-own);
      let excess = coupon * annuity + slope - 1;
      for (const couponYears of this.halfYears) {
        const share = this.shareOf(couponYears);
        const worth = coupon * Math.exp(-previous - share * (own - previous));
        excess += worth;
        slope += share * worth;
      }
      const last = own;
      own = clamp(own + excess / slope, least, most);
      if (Math.abs(own - last) < LAST_STEP) break;
    }
    return own;
  }

  /** Whether the forward rate over its stretch lies within the bounds. */
  isPlausible(previous: number, own: number): boolean {
    const forward = (own - previous) / (this.years - this.fromYears);
    return forward > MIN_FORWARD + ROUNDING && forward < MAX_FORWARD - ROUNDING;
  }

  /** What its stretch adds to the annuity of a later par bond. */
  annuityWithin(previous: number, own: number): number {
    let annuity = 0;
    for (const years of this.halfYears) annuity += Math.exp(-this.exponentAt(years, previous, own));
    return annuity;
  }

  /** How far along its stretch a time is. Zero rates are flat beyond both ends, and the last par forward goes on. */
  private shareOf(years: number): number {
    const share = (years - this.fromYears) / (this.years - this.fromYears);
    if (this.isPar) return share;
    return this.previous ? Math.min(share, 1) : 1;
  }
}
