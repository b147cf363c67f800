import type { PlaceDate } from "../prices.js";

/** What the config says of a symbol that it names. */
export interface Listing {
  /** Days since 1970. */
  readonly splitDays: readonly number[];
  readonly isDerivative: boolean;
  readonly expiryDay?: number;
}

/** What a config adds to a file of fills. */
export interface Desk {
  readonly placeDate: PlaceDate;
  /** Every portfolio. */
  readonly books: readonly string[];
  /** Where trades go that name none of them. */
  readonly soleBook?: string;
  /** The user has named that book for this file. */
  readonly isBookChosen?: boolean;
  /** Absent where there is no config to ask. */
  readonly symbols?: {
    /** Its own, unless it is an alias. */
    nameOf(written: string): string;
    listingOf(symbol: string): Listing | undefined;
    currencyOf(symbol: string): string;
    heldBy(book: string, symbol: string): number;
  };
}
