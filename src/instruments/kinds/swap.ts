import { z } from "zod";
import { dateText, dayOfText, name } from "../../config-values.js";
import type { Day } from "../../market/hours/calendar.js";
import { DAY_MS, formatDate } from "../../market/time.js";
import { list, tuple } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { number, oneOf, text } from "../../schema/scalars.js";
import type { Dealing, Fixing, Pricer } from "../pricer.js";
import type { InstrumentKind } from "../product.js";
import { Coupons, DAY_COUNTS, dayCount, paidBetween, regularDates } from "../rates/coupons.js";
import { date, firstAfter, tradingDate } from "../rates/dates.js";
import { byDiscounting, type Claim, type CurveSetting } from "../rates/discounting.js";
import { FloatingLeg, type FloatingTerms } from "../rates/floating-leg.js";
import { onCurve } from "../rates/on-curve.js";

/** A rate is fixed some days before its period, whose start a holiday may also have moved. */
const MAX_DAYS_FROM_RESET = 7;

const rate = z.number().gt(-0.1, "is a decimal: write -0.2% as -0.002").lt(0.5, "is a decimal: write 3.2% as 0.032");
const frequency = z.literal([1, 2, 4, 12], "is the payments in a year: 1, 2, 4 or 12").transform(Number);

const config = z
  .strictObject({
    curve: name,
    fixedRate: rate,
    start: date,
    end: date,
    frequency: frequency.default(2),
    dayCount: dayCount.default("30/360"),
    floatingFrequency: frequency.default(4),
    currentFixing: rate.optional(),
    fixings: z
      .record(dateText, rate)
      .transform((rates) =>
        Object.keys(rates)
          .sort()
          .map((day): readonly [Day, number] => [dayOfText(day), rates[day]]),
      )
      .optional(),
  })
  .refine(({ start, end }) => start < end, { path: ["end"], error: "must be after the start" });

type SwapTerms = z.output<typeof config>;

/** 1 of notional, on which the holder receives the fixed rate and pays the floating one. */
export const swap: InstrumentKind<typeof config> = {
  config,
  stored: {
    curve: text,
    fixedRate: number,
    start: number,
    end: number,
    frequency: number,
    dayCount: oneOf(...DAY_COUNTS),
    floatingFrequency: number,
    currentFixing: optional(number),
    fixings: optional(list(tuple([number, number]))),
  },
  product(terms, symbol, descriptions) {
    const priced = onCurve(terms, symbol, descriptions, (setting) => pricerOf(terms, setting));
    return {
      ...priced,
      noun: "a swap",
      payoffTerms: [terms.fixedRate, terms.start, terms.end, terms.frequency, terms.dayCount, terms.floatingFrequency],
      faults: (moveKindOf) => [...(priced.faults?.(moveKindOf) ?? []), ...fixingFaults(terms)],
    };
  },
};

function floatingDates({ start, end, floatingFrequency }: SwapTerms): Day[] {
  return regularDates(start, end, floatingFrequency, false).with(0, start);
}

function nearestReset(dates: readonly Day[], day: Day): Day {
  return dates.slice(0, -1).reduce((best, reset) => (Math.abs(reset - day) < Math.abs(best - day) ? reset : best));
}

function fixingFaults(terms: SwapTerms): string[] {
  const dates = floatingDates(terms);
  const resets = terms.fixings?.map(([day]) => nearestReset(dates, day)) ?? [];
  return (terms.fixings ?? []).flatMap(([day], i) => {
    const [given, reset] = [formatDate(day * DAY_MS), formatDate(resets[i] * DAY_MS)];
    if (Math.abs(day - resets[i]) > MAX_DAYS_FROM_RESET)
      return [`the fixing of ${given} is of no floating period: the nearest starts on ${reset}`];
    return resets[i] === resets[i - 1] ? [`the period from ${reset} has two fixings`] : [];
  });
}

function pricerOf(terms: SwapTerms, setting: CurveSetting): Pricer {
  const { fixedRate, end, currentFixing, fixings = [] } = terms;
  const { curve, calendar } = setting;
  const fixed = new Coupons({ ...terms, rate: fixedRate, endOfMonth: false });
  const dates = floatingDates(terms);
  const floatingTerms: FloatingTerms = {
    dates,
    currentFixing,
    fixings: new Map(fixings.map(([day, fixedAt]) => [nearestReset(dates, day), fixedAt])),
  };
  // A fill's price is what was paid up front. A swap that is dealt at its own rate costs nothing.
  const isOwnRate = (quoted: number): boolean => [quoted, quoted / 100].some((at) => Math.abs(at - fixedRate) < 1e-12);
  const dealing: Dealing = {
    scale: 1,
    fromQuote: (quoted) => (isOwnRate(quoted) ? 0 : quoted),
    toQuote: (level) => level,
  };

  function withFixing(fixing: Fixing | undefined): Pricer {
    const floating = new FloatingLeg(floatingTerms, fixing);
    const claim = (from: Day, day: Day): Claim => {
      const owed = floating.claim(from, day);
      const place = firstAfter(fixed.days, owed.day);
      return {
        cash: paidBetween(fixed, from, day) - owed.cash,
        flows: {
          days: fixed.days.toSpliced(place, 0, owed.day),
          amounts: fixed.amounts.toSpliced(place, 0, -owed.amount),
        },
      };
    };
    const pricer = byDiscounting({ ...setting, lastDay: end, notional: 1, claim });
    return {
      ...pricer,
      caveatAt: (timeMs, levels) =>
        floating.caveatOn(tradingDate(calendar, timeMs)) ?? pricer.caveatAt?.(timeMs, levels),
      dealing: () => dealing,
      withFixing,
      fixingAt(levels, timeMs) {
        const day = tradingDate(calendar, timeMs);
        return floating.fixingOn(day, () => curve.on(day, levels, 0));
      },
    };
  }
  return withFixing(undefined);
}
