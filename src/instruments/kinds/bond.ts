import { z } from "zod";
import { name } from "../../config-values.js";
import { optional } from "../../schema/modifiers.js";
import { flag, number, oneOf, text } from "../../schema/scalars.js";
import type { InstrumentKind } from "../product.js";
import { Coupons, DAY_COUNTS, dayCount } from "../rates/coupons.js";
import { date, isMonthEnd } from "../rates/dates.js";
import { perFace } from "../rates/face-value.js";
import { onCurve, spread, storedSpread } from "../rates/on-curve.js";

const config = z
  .strictObject({
    curve: name,
    coupon: z.number().min(0).lt(0.25, "is a decimal: write 4% as 0.04"),
    issue: date,
    maturity: date,
    frequency: z.literal([0, 1, 2, 4, 12], "is the coupons in a year: 0, 1, 2, 4 or 12").transform(Number).default(2),
    dayCount: dayCount.default("act/act"),
    endOfMonth: z.boolean().optional(),
    spread: spread.optional(),
  })
  .refine(({ issue, maturity }) => issue < maturity, { path: ["maturity"], error: "must be after the issue" })
  .refine(({ coupon, frequency }) => coupon === 0 || frequency > 0, {
    path: ["frequency"],
    error: "0 is for a bond with no coupon",
  });

/** 1 of face, at its dirty price. */
export const bond: InstrumentKind<typeof config> = {
  config,
  stored: {
    curve: text,
    coupon: number,
    issue: number,
    maturity: number,
    frequency: number,
    dayCount: oneOf(...DAY_COUNTS),
    endOfMonth: optional(flag),
    spread: storedSpread,
  },
  product(terms, symbol, descriptions) {
    const { coupon, issue, maturity, frequency } = terms;
    const endOfMonth = (terms.endOfMonth ?? true) && isMonthEnd(maturity);
    const paid = {
      rate: coupon,
      start: issue,
      end: maturity,
      frequency: frequency || 1,
      dayCount: terms.dayCount,
      endOfMonth,
    };
    return {
      ...onCurve(terms, symbol, descriptions, (setting) => {
        const flows = new Coupons(paid);
        return perFace(setting, flows, (day) => flows.accruedOn(day));
      }),
      noun: "a bond",
      payoffTerms: paid,
      isNeverNegative: () => true,
    };
  },
};
