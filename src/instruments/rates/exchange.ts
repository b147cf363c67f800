import type { Calendar, Day } from "../../market/hours/calendar.js";
import type { Levels, Need, Pricer, UnitValue } from "../pricer.js";
import type { Scenarios } from "../scenarios.js";
import { startOfDateMs, tradingDate } from "./dates.js";
import type { CashFlows } from "./discount-curve.js";
import { amongTenors, curveDoubt, extrapolationCaveat } from "./discounting.js";
import { withGamma } from "./gamma.js";
import { NO_SPREAD, quotesIn, valuesIn } from "./scenario-curve.js";
import { tenorNeeds } from "./tenor-needs.js";
import type { YieldCurve } from "./yield-curve.js";

/** One currency of an exchange, with the places of its factors among the levels. */
export interface CurrencyLeg {
  /** Undefined for the books' own currency. */
  readonly rate: { readonly place: number; readonly inverted: boolean } | undefined;
  /** Undefined where it is not discounted. */
  readonly discount: { readonly curve: YieldCurve; readonly offset: number } | undefined;
}

export interface Exchange {
  readonly bought: CurrencyLeg;
  readonly sold: CurrencyLeg;
  /** What is sold for 1 of what is bought. */
  readonly rate: number;
  readonly date: Day;
  readonly caveat: string | undefined;
}

/** Gamma's steps, as a share of an exchange rate and in per cent of a quote. */
const [RATE_STEP, QUOTE_STEP] = [1e-4, 0.01];
/** A fill's price within this factor of the contract's rate is an outright rate, and no unit's value. */
const OUTRIGHT_FACTOR = 2;

/** Prices the exchange of two currencies on one date, in the books' currency. */
export function byParity({ bought, sold, rate, date, caveat }: Exchange, calendar: Calendar): Pricer {
  const one: CashFlows = { days: [date], amounts: [1] };
  const legs = [
    { ...bought, amount: 1 },
    { ...sold, amount: -rate },
  ];
  const discounts = legs.flatMap(({ discount }) => discount ?? []);
  const discountOf = ({ discount }: CurrencyLeg, levels: Levels, day: Day): number =>
    discount && day < date ? discount.curve.on(day, levels, discount.offset).valueOf(one, 0) : 1;
  const worth = (levels: Levels, day: Day): number =>
    legs.reduce((sum, leg) => sum + leg.amount * rateOf(leg, levels) * discountOf(leg, levels, day), 0);

  function firstOrder(levels: Levels, day: Day): Omit<UnitValue, "gamma"> {
    const delta = levels.map(() => 0);
    for (const leg of legs) {
      const money = leg.amount * rateOf(leg, levels);
      if (leg.rate)
        delta[leg.rate.place] +=
          ((leg.rate.inverted ? -money : money) * discountOf(leg, levels, day)) / levels[leg.rate.place];
      if (!leg.discount) continue;
      const { curve, offset } = leg.discount;
      const { perQuote } = curve.on(day, levels, offset).presentValue(one, 0);
      for (const [k, slope] of amongTenors(perQuote, levels, offset, curve.symbols.length).entries())
        delta[offset + k] += money * slope;
    }
    return { price: worth(levels, day), delta, equivalent: { units: 1, price: rateOf(bought, levels) } };
  }

  function discountsIn(
    { discount }: CurrencyLeg,
    levels: Levels,
    day: Day,
    scenarios: Scenarios,
  ): Float64Array | undefined {
    if (!discount || day >= date) return undefined;
    const { curve, offset } = discount;
    const quotes = quotesIn(scenarios, offset, curve.symbols.length);
    return valuesIn(scenarios, curve.on(day, levels, offset), quotes, one, NO_SPREAD, 0);
  }

  return {
    expiryMs: startOfDateMs(calendar, date),
    isMarked: true,
    needs(freshness, timeMs) {
      const day = tradingDate(calendar, timeMs);
      const needs = freshness.map((): Need => "essential");
      for (const { curve, offset } of discounts) {
        const ofTenors = tenorNeeds(curve.datesFrom(day), freshness.slice(offset), one, day);
        needs.splice(offset, ofTenors.length, ...ofTenors);
      }
      return needs;
    },
    caveatAt(timeMs, levels) {
      if (looksInverted(rate, rateOf(bought, levels) / rateOf(sold, levels)))
        return "its rate is near one over the spot rate, and should be what is sold for 1 of what is bought";
      const day = tradingDate(calendar, timeMs);
      const beyond = discounts.map(({ curve }) => extrapolationCaveat(curve, day, date));
      return caveat ?? beyond.find(Boolean);
    },
    doubtOf: (levels, timeMs) =>
      discounts
        .map(({ curve, offset }) => curveDoubt(curve, tradingDate(calendar, timeMs), levels, offset))
        .find(Boolean),
    daysAged: (timeMs, untilMs) => tradingDate(calendar, untilMs) - tradingDate(calendar, timeMs),
    value(levels, timeMs) {
      const day = tradingDate(calendar, timeMs);
      const steps = levels.map((level, k) =>
        legs.some((leg) => leg.rate?.place === k) ? RATE_STEP * level : QUOTE_STEP,
      );
      return withGamma((at) => firstOrder(at, day), levels, steps);
    },
    profit(levels, timeMs, untilMs) {
      const [price, until] = [worth(levels, tradingDate(calendar, timeMs)), tradingDate(calendar, untilMs)];
      return (next) => worth(next, until) - price;
    },
    profits(levels, timeMs, untilMs, scenarios) {
      const profits = new Float64Array(scenarios.count).fill(-worth(levels, tradingDate(calendar, timeMs)));
      for (const leg of legs) {
        const factors = discountsIn(leg, levels, tradingDate(calendar, untilMs), scenarios);
        const quoted = leg.rate && scenarios.levels[leg.rate.place];
        for (let s = 0; s < profits.length; s++)
          profits[s] += leg.amount * oriented(leg, quoted?.[s] ?? 1) * (factors?.[s] ?? 1);
      }
      return profits;
    },
    dealing(levels, timeMs) {
      // Dealt at another rate, it costs the difference, which is paid in the sold currency on the date.
      const scale = rateOf(sold, levels) * discountOf(sold, levels, tradingDate(calendar, timeMs));
      const isOutright = (quoted: number): boolean =>
        quoted > rate / OUTRIGHT_FACTOR && quoted < rate * OUTRIGHT_FACTOR;
      return {
        scale,
        fromQuote: (quoted) => (isOutright(quoted) ? quoted - rate : quoted / scale),
        toQuote: (level, like) => (isOutright(like) && isOutright(level + rate) ? level + rate : level * scale),
      };
    },
  };
}

/** It is over a tenth from the spot rate, and far nearer to one over that. */
function looksInverted(rate: number, spot: number): boolean {
  const distance = Math.abs(Math.log(rate / spot));
  return distance > 0.1 && Math.abs(Math.log(rate * spot)) < distance / 4;
}

/** The books' currency for 1 of the leg's. */
function rateOf(leg: CurrencyLeg, levels: Levels): number {
  return leg.rate ? oriented(leg, levels[leg.rate.place]) : 1;
}

function oriented({ rate }: CurrencyLeg, quoted: number): number {
  return rate?.inverted ? 1 / quoted : quoted;
}
