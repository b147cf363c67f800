/** The levels of a product's risk factors, in the order in which it names them. */
export type Levels = readonly number[];

/** One unit, in the instrument's own currency and before its multiplier. */
export interface UnitValue {
  readonly price: number;
  /** The price's derivative in each level. */
  readonly delta: readonly number[];
  /** Its second derivative in each pair of levels. */
  readonly gamma: readonly (readonly number[])[];
  /** The holding of the underlying that would move alike, whose value counts in gross and net exposure. */
  readonly equivalent: { readonly units: number; readonly price: number };
}

/** Prices one unit from the levels of its risk factors and the time. It keeps no state. */
export interface Pricer {
  /** When it is settled in cash; infinite if it never is. */
  readonly expiryMs: number;
  /** Whether its price follows the market, so that a fill's can be compared with it. */
  readonly isMarked: boolean;
  value(levels: Levels, timeMs: number): UnitValue;
  /**
   * The profit from `timeMs` to `untilMs`, with whatever the unit pays meanwhile, as a function of the levels at the end.
   * That function is called for every scenario, with an array that is then overwritten.
   */
  profit(levels: Levels, timeMs: number, untilMs: number): (next: Levels) => number;
}
