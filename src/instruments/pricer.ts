import type { Day } from "../market/hours/calendar.js";
import type { Freshness } from "../market/risk-factor.js";
import type { Scenarios } from "./scenarios.js";

/** The levels of a product's risk factors, in the order in which it names them. One that is left out is NaN. */
export type Levels = readonly number[];

/** A `useful` factor refines the price. It must have a level, but neither its age nor a proxy puts a figure in doubt. */
export type Need = "essential" | "useful" | "none";

/** One unit, in the instrument's own currency and before its multiplier. */
export interface UnitValue {
  readonly price: number;
  /** The price's derivative in each level. */
  readonly delta: readonly number[];
  /** Its second derivative in each pair of levels. It is seldom read, so a getter may save the work. */
  readonly gamma: readonly (readonly number[])[];
  /** The change in the price for a point of a volatility that is a constant, and so is not among the levels. */
  readonly unmodelledVega?: number;
  /** The holding of the underlying that would move alike, whose value counts in gross and net exposure. */
  readonly equivalent: { readonly units: number; readonly price: number };
}

/** How the price of a fill is read, where the market does not quote a unit's price. */
export interface Dealing {
  /** The unit's price for a level of 1. */
  readonly scale: number;
  /** The level that a fill's price stands for. */
  fromQuote(quoted: number): number;
  /** Back again, quoted as the price `like` is. */
  toQuote(level: number, like: number): number;
}

/** A floating rate that an earlier bar has set. The contract stores it, and hands it back to its pricer. */
export interface Fixing {
  /** The first day of its period. */
  readonly resetDay: Day;
  /** The date of the latest bar. */
  readonly seenDay: Day;
  readonly rate: number;
  /** No bar saw the reset date. */
  readonly isEstimate: boolean;
  /** An undated rate from the config, with the period that was running when it was first met, if one was. */
  readonly given?: { readonly rate: number; readonly resetDay: Day | undefined };
}

/** Gives a volatility after a shock, from the one before it and the size of a point. */
export type VolatilityShift = (level: number, point: number) => number;

/** Prices one unit from the levels of its risk factors and the time. It keeps no state. */
export interface Pricer {
  /** When it is settled in cash; infinite if it never is. */
  readonly expiryMs: number;
  /** Whether its price follows the market, so that a fill's can be compared with it. */
  readonly isMarked: boolean;
  /** What it needs of each factor from this bar to the next. At least one is essential, and all are if this is left out. */
  needs?(freshness: readonly Freshness[], timeMs: number, levels: Levels): readonly Need[];
  /** Why levels such as these cannot be right, which keeps a figure that holds it from being `ok`. */
  doubtOf?(levels: Levels, timeMs: number): string | undefined;
  /** What a figure that holds it leaves out, as words to follow its symbol and a colon. */
  caveatAt?(timeMs: number, levels: Levels): string | undefined;
  dealing?(levels: Levels, timeMs: number): Dealing;
  /** What is fixed once a bar has brought these levels. It is the same object if that is nothing new. */
  fixingAt?(levels: Levels, timeMs: number): Fixing | undefined;
  withFixing?(fixing: Fixing | undefined): Pricer;
  /** How many days older it is by `untilMs`, where it ages by trading dates and not by the clock. */
  daysAged?(timeMs: number, untilMs: number): number;
  value(levels: Levels, timeMs: number): UnitValue;
  /**
   * The profit from `timeMs` to `untilMs`, with whatever the unit pays meanwhile, as a function of the levels at the end.
   * That function is called for every scenario, with an array that is then overwritten.
   */
  profit(levels: Levels, timeMs: number, untilMs: number): (next: Levels) => number;
  /** Where a volatility is a constant: `profit` with no time passing, if that is shifted too. */
  profitUnder?(shift: VolatilityShift, levels: Levels, timeMs: number): (next: Levels) => number;
  /** The profit from one mark to the next, where that differs because the market has brought what `profit` foresees. */
  gain?(levels: Levels, timeMs: number, next: Levels, untilMs: number): number;
  /** The same as `profit` for all scenarios at once, in a new array, where that is quicker. It may approximate. */
  profits?(levels: Levels, timeMs: number, untilMs: number, scenarios: Scenarios): Float64Array;
}
