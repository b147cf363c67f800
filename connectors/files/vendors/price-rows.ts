// What tells a vendor's rows of prices apart. Headings are as `plainHeading` leaves them.

/** A column that tells apart the securities under one symbol. Its value is added to the symbol, unless it is `plain`. */
export interface Qualifier {
  readonly headings: readonly string[];
  /** What all its values look like, since others use the same heading. */
  readonly values: RegExp;
  readonly plain: RegExp;
  readonly joiner: string;
}

export const QUALIFIERS: readonly Qualifier[] = [
  // NSE. A share moves among these series as its surveillance changes; the others are bonds, warrants and block deals.
  {
    headings: ["series", "sctysrs", "chseries"],
    values: /^[A-Z][A-Z\d]$/,
    plain: /^(?:EQ|BE|BZ|SM|ST|SZ|RR|IV)$/,
    joiner: "-",
  },
  // NSE's futures and options.
  { headings: ["xprydt", "expirydt"], values: /^\d/, plain: /^$/, joiner: "-" },
  { headings: ["strkpric", "strikepr"], values: /^\d/, plain: /^[0.]+$/, joiner: "-" },
  { headings: ["optntp", "optiontyp"], values: /^[A-Z]{2}$/, plain: /^XX$/, joiner: "-" },
  // NYSE TAQ.
  { headings: ["symsuffix"], values: /^[A-Z]+$/, plain: /^$/, joiner: "." },
];

/** What a row's price is of. The price of any other event is not the market's. */
export type PriceEvent = "trade" | "bid" | "ask";

/** A column that says what each row's price is of. */
export interface EventColumn {
  readonly headings: readonly string[];
  /** A heading that the file must have too. */
  readonly beside?: string;
  /** A value that the file must show, since some exchanges write the buyer's or seller's side of a trade as bid or ask. */
  readonly shown?: RegExp;
  /** By the value in lower case. */
  readonly events: Readonly<Record<string, PriceEvent>>;
}

export const EVENT_COLUMNS: readonly EventColumn[] = [
  // Databento: the price of an order that is added, changed or cancelled may be far from the market.
  { headings: ["action"], beside: "rtype", events: { t: "trade" } },
  // Bloomberg's intraday ticks, and the like.
  {
    headings: ["type", "typ", "event", "eventtype", "ticktype"],
    shown: /^(?:trade|best_bid|best_ask)$/i,
    events: { trade: "trade", bid: "bid", ask: "ask", best_bid: "bid", best_ask: "ask" },
  },
];

/** Where daily rows are often stamped with their midnight. The first that fits a file is named. */
export const MARKET_ZONES: readonly string[] =
  `America/New_York America/Chicago America/Sao_Paulo Europe/London Europe/Berlin
  Europe/Helsinki Africa/Johannesburg Europe/Istanbul Asia/Dubai Asia/Karachi Asia/Kolkata Asia/Bangkok Asia/Shanghai
  Asia/Tokyo Australia/Sydney Pacific/Auckland`.split(/\s+/);

/** Calendars with their own count of years, each known by a heading. A year below `firstYear` is a common one cut short. */
export const ERAS = [{ heading: "收盤價", place: "Taiwan", yearZero: 1911, firstYear: 70 }] as const;
