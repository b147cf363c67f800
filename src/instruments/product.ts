import type { z } from "zod";
import type { Calendar } from "../market/hours/calendar.js";
import type { MoveKind } from "../market/move-kinds.js";
import type { Fields } from "../schema/records.js";
import type { Pricer } from "./pricer.js";

/** What an instrument's terms say before there is any market. */
export interface Product {
  /** For messages: "an option". */
  readonly noun: string;
  /** The symbols of the risk factors that its price depends on. An exchange rate is added to them where one is needed. */
  readonly factors: readonly string[];
  /** What it is an exposure to. It counts in that symbol's concentration, and by default takes its currency. */
  readonly underlying: string;
  /** Its only factor is its own quoted price, so that splits, dividends and the prices of fills apply to it directly. */
  readonly isOutright: boolean;
  /** Its deltas give its profit exactly, with no gamma and no time decay. */
  readonly isLinear: boolean;
  /** The terms that are stated in its factors' shares. A config that changes them states them in today's. */
  readonly termsInShares: unknown;
  /** The terms that say what it pays. After a change in them, unlike one in a volatility, the day's profit is unknown. */
  readonly payoffTerms: unknown;
  /** Whether its price stays at or above zero while its factors move so. If left out, it may not. */
  isNeverNegative?(moveKindOf: (factor: string) => MoveKind): boolean;
  /** Why it cannot be priced from factors that move so. */
  faults?(moveKindOf: (factor: string) => MoveKind): string[];
  pricer(calendarOf: (factor: string) => Calendar): Pricer;
}

/** A row of the table of kinds. Its terms are plain data. */
export interface InstrumentKind<Config extends z.ZodType> {
  /** Reads the terms from the kind's key in an instrument's config. */
  readonly config: Config;
  readonly stored: Fields<z.output<Config>>;
  product(terms: z.output<Config>, symbol: string): Product;
}
