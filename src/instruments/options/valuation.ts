import type { CorporateAction } from "../../market/corporate-actions.js";
import type { Calendar, Day } from "../../market/hours/calendar.js";
import { DAY_MS } from "../../market/time.js";
import { remembered } from "../../math/remembered.js";
import { type Expiry, expiryMsOf, YEAR_MS } from "../expiry.js";
import { american } from "./american.js";
import type { CashDividend } from "./early-exercise.js";
import { european } from "./european.js";
import type { Claim, Formula } from "./formula.js";

/** All but the market that an option's price rests on. */
export interface Option {
  readonly claim: Claim;
  readonly expiry: Expiry;
  readonly isAmerican: boolean;
  /** Those of the underlying's that the price allows for, in order of date. */
  readonly dividends: readonly CorporateAction[];
}

/** An option on its underlying's calendar. */
export interface Valuation {
  readonly expiryMs: number;
  formulaAt(timeMs: number): Formula;
  /** What the underlying sheds between two marks, in the dividends that the price allows for. */
  paidBetween(timeMs: number, untilMs: number): number;
}

/** The last mark, this one, and the ends of two horizons. */
const KEPT_FORMULAS = 4;

/** @param sharesOn The shares of a day for each one in which the strike is stated. */
export function valuationOf(option: Option, calendar: Calendar, sharesOn: (day: Day) => number): Valuation {
  const { claim, isAmerican } = option;
  const expiryMs = expiryMsOf(option.expiry, calendar);
  const payments = option.dividends
    .map(({ day, dividend }) => ({ day, dividend, exMs: firstOpenMs(day, calendar) }))
    .filter(({ exMs }) => exMs < expiryMs);
  const dividendsBetween = (timeMs: number, untilMs: number): CashDividend[] =>
    payments
      .filter(({ exMs }) => timeMs <= exMs && exMs < untilMs)
      .map(({ day, dividend, exMs }) => ({ years: (exMs - timeMs) / YEAR_MS, amount: dividend * sharesOn(day) }));
  const formulas = new Map<string, Formula>();
  return {
    expiryMs,
    formulaAt(timeMs) {
      const years = (expiryMs - timeMs) / YEAR_MS;
      if (!isAmerican) return european(claim, years);
      const dividends = dividendsBetween(timeMs, expiryMs);
      const key = `${timeMs} ${dividends[0]?.amount}`;
      if (formulas.size >= KEPT_FORMULAS && !formulas.has(key)) formulas.clear();
      return remembered(formulas, key, () => american(claim, years, dividends));
    },
    paidBetween: (timeMs, untilMs) =>
      payments.length === 0 ? 0 : dividendsBetween(timeMs, untilMs).reduce((sum, { amount }) => sum + amount, 0),
  };
}

/** A dividend is in force from the first bar of its date, or of the next on which the market opens. */
function firstOpenMs(day: Day, calendar: Calendar): number {
  let period = calendar.periodFrom((day - 1) * DAY_MS);
  while (period.day < day) period = calendar.periodFrom(period.closeMs);
  return period.openMs;
}
