import type { Day } from "./hours/calendar.js";

/** A split or cash dividend, in force from the first bar of its ex-date. */
export interface CorporateAction {
  readonly day: Day;
  /** New shares for each old one. */
  readonly ratio: number;
  /** For each new share. */
  readonly dividend: number;
}

/** What one share of another day amounts to in today's. */
export interface ShareTerms {
  readonly shares: number;
  /** Dividends between the two days: negative for those that a later share will no longer get. */
  readonly cash: number;
}

export const SAME_SHARE: ShareTerms = { shares: 1, cash: 0 };

/** Those that are in force on one of two days and not on the other. */
export function actionsBetween(actions: readonly CorporateAction[], one: Day, other: Day): CorporateAction[] {
  return actions.filter(({ day }) => day > Math.min(one, other) && day <= Math.max(one, other));
}

/** Undefined if none is declared. A split of 1 changes nothing, and so says that the day's move is real. */
export function splitBetween(actions: readonly CorporateAction[], one: Day, other: Day): number | undefined {
  const splits = actionsBetween(actions, one, other).filter(({ ratio, dividend }) => ratio !== 1 || dividend === 0);
  return splits.length > 0 ? splits.reduce((product, { ratio }) => product * ratio, 1) : undefined;
}

/** A dividend as large as the price is a mistake, which then shows as the jump that it failed to explain. */
export function paidOutOf(price: number, dividend: number): number {
  return dividend < price ? dividend : 0;
}

export function priceAfter(price: number, { ratio, dividend }: CorporateAction): number {
  return price / ratio - paidOutOf(price / ratio, dividend);
}

export function priceBefore(price: number, { ratio, dividend }: CorporateAction): number {
  return (price + dividend) * ratio;
}

/** @param price Today's. */
export function shareTermsOn(actions: readonly CorporateAction[], day: Day, today: Day, price: number): ShareTerms {
  let [shares, cash] = [1, 0];
  for (const { ratio, dividend } of actionsBetween(actions, day, today)) {
    shares *= ratio;
    cash += shares * paidOutOf(price, dividend);
  }
  return day <= today ? { shares, cash } : { shares: 1 / shares, cash: -cash / shares };
}
