import type { Calendar, Day } from "../../market/hours/calendar.js";
import type { Levels, Pricer, UnitValue } from "../pricer.js";
import { startOfDateMs, tradingDate } from "./dates.js";
import type { CashFlows } from "./discount-curve.js";
import { withGamma } from "./gamma.js";
import { quotesIn, valuesIn } from "./scenario-curve.js";
import { tenorNeeds } from "./tenor-needs.js";
import type { YieldCurve } from "./yield-curve.js";

/** What a holder has on one day: what has been paid since an earlier one, and what is still to come. */
export interface Claim {
  readonly cash: number;
  readonly flows: CashFlows;
}

/** Over the curve: a decimal, or the decimal that 1 of the factor after the curve's stands for. */
export type Spread = { readonly constant: number } | { readonly perLevel: number };

export interface CurveSetting {
  readonly curve: YieldCurve;
  readonly spread: Spread;
  /** The monitor's own. */
  readonly calendar: Calendar;
}

export interface Discounted extends CurveSetting {
  readonly lastDay: Day;
  /** If given, it counts in exposure in place of the value. */
  readonly notional?: number;
  claim(from: Day, day: Day): Claim;
}

interface Mark {
  readonly levels: Levels;
  readonly day: Day;
  readonly price: number;
}

/** Prices payments in one currency, whose factors are a curve's quotes and then perhaps a spread. */
export function byDiscounting(discounted: Discounted): Pricer {
  const { curve, spread, calendar, lastDay, notional, claim } = discounted;
  const tenors = curve.symbols.length;
  const spreadAt = (levels: Levels): number =>
    "constant" in spread ? spread.constant : spread.perLevel * levels[tenors];
  const worth = ({ cash, flows }: Claim, day: Day, levels: Levels): number =>
    cash + curve.on(day, levels, 0).valueOf(flows, spreadAt(levels));
  // Each bar asks several times for the prices of its own mark and the one before.
  let marks: readonly Mark[] = [];
  const priceAt = (levels: Levels, day: Day): number =>
    marks.find((mark) => mark.levels === levels && mark.day === day)?.price ?? worth(claim(day, day), day, levels);
  const firstOrder = (levels: Levels, day: Day): Omit<UnitValue, "gamma"> => {
    // Once it has matured, its price is what it was settled at.
    const { cash, flows } = claim(Math.min(day, lastDay - 1), day);
    const { value, perQuote, perSpread } = curve.on(day, levels, 0).presentValue(flows, spreadAt(levels));
    const delta = amongTenors(perQuote, levels, 0, tenors);
    if ("perLevel" in spread) delta.push(perSpread * spread.perLevel);
    return { price: cash + value, delta, equivalent: { units: 1, price: notional ?? cash + value } };
  };
  const steps = [...curve.roles.map(({ step }) => step), ...("perLevel" in spread ? [1e-4 / spread.perLevel] : [])];
  return {
    expiryMs: startOfDateMs(calendar, lastDay),
    isMarked: true,
    needs(freshness, timeMs) {
      const day = tradingDate(calendar, timeMs);
      const needs = tenorNeeds(curve.datesFrom(day), freshness, claim(day, day).flows, day);
      return "perLevel" in spread ? [...needs, "essential"] : needs;
    },
    caveatAt: (timeMs) => extrapolationCaveat(curve, tradingDate(calendar, timeMs), lastDay),
    daysAged: (timeMs, untilMs) => tradingDate(calendar, untilMs) - tradingDate(calendar, timeMs),
    value(levels, timeMs) {
      const day = tradingDate(calendar, timeMs);
      const unit = withGamma((at) => firstOrder(at, day), levels, steps);
      marks = day < lastDay ? [{ levels, day, price: unit.price }, ...marks.slice(0, 1)] : [];
      return unit;
    },
    doubtOf: (levels, timeMs) => curveDoubt(curve, tradingDate(calendar, timeMs), levels, 0),
    gain(levels, timeMs, next, untilMs) {
      const [day, until] = [tradingDate(calendar, timeMs), tradingDate(calendar, untilMs)];
      return (until === day ? priceAt(next, day) : worth(claim(day, until), until, next)) - priceAt(levels, day);
    },
    profit(levels, timeMs, untilMs) {
      const [day, until] = [tradingDate(calendar, timeMs), tradingDate(calendar, untilMs)];
      const [price, later] = [priceAt(levels, day), claim(day, until)];
      return (next) => worth(later, until, next) - price;
    },
    profits(levels, timeMs, untilMs, scenarios) {
      const [day, until] = [tradingDate(calendar, timeMs), tradingDate(calendar, untilMs)];
      const [price, { cash, flows }] = [priceAt(levels, day), claim(day, until)];
      const unmoved = spreadAt(levels);
      const column = scenarios.levels[tenors];
      const changes =
        column && "perLevel" in spread
          ? scenarios.shared.once(`spread ${unmoved} ${spread.perLevel}`, [column], () =>
              column.map((level) => spread.perLevel * level - unmoved),
            )
          : undefined;
      const quotes = quotesIn(scenarios, 0, tenors);
      return valuesIn(scenarios, curve.on(until, levels, 0), quotes, flows, { unmoved, changes }, cash - price);
    },
  };
}

/** Spreads a number for each pillar over all of a curve's tenors, with zero for those that are left out. */
export function amongTenors(byPillar: readonly number[], levels: Levels, offset: number, tenors: number): number[] {
  const byTenor: number[] = [];
  for (let k = 0, pillar = 0; k < tenors; k++) byTenor.push(Number.isNaN(levels[offset + k]) ? 0 : byPillar[pillar++]);
  return byTenor;
}

export function curveDoubt(curve: YieldCurve, day: Day, levels: Levels, offset: number): string | undefined {
  if (curve.on(day, levels, offset).isPlausible) return undefined;
  return `the quotes of the curve ${curve.definition.name} give an absurd forward rate: one is wrong, or they are not in per cent`;
}

/** Maturities are often a few days longer than the tenor that they are named for. */
const DAYS_OF_GRACE = 31;

export function extrapolationCaveat(curve: YieldCurve, day: Day, lastDay: Day): string | undefined {
  const { name, tenors } = curve.definition;
  const last = tenors.length - 1;
  if (lastDay <= curve.datesFrom(day)[last] + DAYS_OF_GRACE) return undefined;
  return `the curve ${name} ends at ${tenors[last].tenor}, and is extrapolated beyond that`;
}
