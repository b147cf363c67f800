import type { Day } from "../../market/hours/calendar.js";
import type { Pricer } from "../pricer.js";
import { paidBetween } from "./coupons.js";
import { tradingDate } from "./dates.js";
import type { CashFlows } from "./discount-curve.js";
import { byDiscounting, type Claim, type CurveSetting } from "./discounting.js";

/** No bond is worth five times its face, and hardly any trades below 5% of it. */
const LEAST_PERCENT_OF_PAR = 5;

/** Prices fixed payments on 1 of face. A fill's price is clean and in per cent of par, or else dirty and for 1 of face. */
export function perFace(setting: CurveSetting, flows: CashFlows, accruedOn: (day: Day) => number): Pricer {
  const lastDay = flows.days[flows.days.length - 1];
  const claim = (from: Day, day: Day): Claim => ({
    cash: paidBetween(flows, from, day),
    flows,
  });
  return {
    ...byDiscounting({ ...setting, lastDay, claim }),
    dealing(_, timeMs) {
      const accrued = accruedOn(Math.min(tradingDate(setting.calendar, timeMs), lastDay - 1));
      return {
        scale: 1,
        fromQuote: (quoted) => (quoted >= LEAST_PERCENT_OF_PAR ? quoted / 100 + accrued : quoted),
        toQuote(level, like) {
          const clean = 100 * (level - accrued);
          return Math.min(like, clean) >= LEAST_PERCENT_OF_PAR ? clean : level;
        },
      };
    },
  };
}
