import type { z } from "zod";
import type { CorporateAction } from "../market/corporate-actions.js";
import type { Derivation } from "../market/derivation.js";
import type { Calendar, Day } from "../market/hours/calendar.js";
import type { MoveKind } from "../market/move-kinds.js";
import type { FactorNames, QuoteTolerance } from "../market/quoting.js";
import type { Fields } from "../schema/records.js";
import type { ExchangeRate } from "./conversion.js";
import type { Expiry } from "./expiry.js";
import type { Pricer } from "./pricer.js";
import type { CurveDefinition } from "./rates/curve-definition.js";
import type { SensitivityName } from "./sensitivities/names.js";

export const FACTOR_KINDS = ["price", "volatility", "rate", "spread", "currency"] as const;
export type FactorKind = (typeof FACTOR_KINDS)[number];

/** What a risk factor is to a product. */
export interface FactorRole {
  readonly kind: FactorKind;
  /** The change in its level that a sensitivity is quoted for: a point of volatility, or a basis point. */
  readonly step: number;
  /** Of a curve's quote: the curve, and its tenor as the config spells it. */
  readonly pillar?: { readonly curve: string; readonly tenor: string };
}

export const PRICE: FactorRole = { kind: "price", step: 1 };

/** A risk factor that no feed quotes, such as a volatility implied from an option's price. It moves in log returns. */
export interface DerivedFactor extends Derivation {
  readonly symbol: string;
  readonly names?: FactorNames;
  /** The quoted symbol whose hours it keeps. */
  readonly hoursOf: string;
  /** The terms that it is worked out by. A level that other terms gave is not carried over. */
  readonly basis?: unknown;
  /** If the product's own symbol is among the inputs: how its quotes are screened. */
  readonly ownQuotes?: QuoteTolerance;
}

/** What a product may look up in the rest of the config. */
export interface Descriptions {
  readonly curves: readonly CurveDefinition[];
  definitionOf(symbol: string): {
    readonly differences: boolean;
    readonly inverted: boolean;
    readonly actions: readonly CorporateAction[];
    readonly exchangeRates?: readonly (readonly [currency: string, rate: ExchangeRate])[];
    readonly terms: { readonly kind: string; readonly expiry?: Expiry } | undefined;
  };
}

/** What an instrument's terms say before there is any market. */
export interface Product {
  /** For messages: "an option". */
  readonly noun: string;
  /** The symbols of the risk factors that its price depends on. An exchange rate is added to them where one is needed. */
  readonly factors: readonly string[];
  /** One for each factor. If left out, all are prices. */
  readonly roles?: readonly FactorRole[];
  /** Those that it has but its terms do not give. They are shown as unknown, and not as zero. */
  readonly unknownSensitivities?: readonly SensitivityName[];
  /** Those of its factors that are worked out from others. */
  readonly derived?: readonly DerivedFactor[];
  /** The factors whose history may stand in for one of its own, the best first. */
  neighboursOf?(factor: string): readonly string[];
  /** Of a future: it takes the history of its rank among the contracts with this root. */
  readonly chain?: { readonly root: string; readonly expiry: Expiry };
  /** That of its price, unless the config gives another. */
  readonly currency?: string;
  /** Those that it pays in, if it converts them into the books' currency itself. Its definition has their rates. */
  readonly currencies?: readonly string[];
  /** Only its gains are paid, whatever the config says. */
  readonly isMargined?: boolean;
  /** What it is an exposure to. It counts in that symbol's concentration, and by default takes its currency. */
  readonly underlying: string;
  /** Its only factor is its own quoted price, so that splits, dividends and the prices of fills apply to it directly. */
  readonly isOutright: boolean;
  /** Its deltas give its profit exactly, with no gamma and no time decay. */
  readonly isLinear: boolean;
  /** They give it so nearly that a figure on them alone is sound. */
  readonly isNearlyLinear?: boolean;
  /** The terms that are stated in its factors' shares. A config that changes them states them in today's. */
  readonly termsInShares: unknown;
  /** The terms that say what it pays. After a change in them, unlike one in a volatility, the day's profit is unknown. */
  readonly payoffTerms: unknown;
  /** Whether its price stays at or above zero while its factors move so. If left out, it may not. */
  isNeverNegative?(moveKindOf: (factor: string) => MoveKind): boolean;
  /** Why it cannot be priced from factors that move so. */
  faults?(moveKindOf: (factor: string) => MoveKind): string[];
  pricer(calendarOf: (factor: string) => Calendar, setting: PricerSetting): Pricer;
}

export interface PricerSetting {
  /** The monitor's own, which gives each bar its trading date. */
  readonly calendar: Calendar;
  /** A factor's shares on a day, for each one in which the terms are stated. Not to be called before the first mark. */
  sharesOn(factor: number, day: Day): number;
}

/** A row of the table of kinds. Its terms are plain data. */
export interface InstrumentKind<Config extends z.ZodType> {
  /** Reads the terms from the kind's key in an instrument's config. */
  readonly config: Config;
  readonly stored: Fields<z.output<Config>>;
  product(terms: z.output<Config>, symbol: string, descriptions: Descriptions): Product;
}
