/** A vendor whose prices are not plain numbers. Headings are as `plainHeading` leaves them. */
export interface PriceConvention {
  readonly vendor: string;
  /** Any one of these headings shows the vendor. */
  readonly signs: string;
  /** The unit of its fixed-point prices, which are whole numbers of at least `least`. It also writes decimals. */
  readonly fixedPoint?: { readonly unit: number; readonly least: number };
  /** Under these headings, a minus marks the midpoint of bid and ask on a day without trades, and 0 is no price. */
  readonly midpointsUnder?: string;
}

export const PRICE_CONVENTIONS: readonly PriceConvention[] = [
  { vendor: "Databento", signs: "tsevent tsrecv publisherid bidpx00", fixedPoint: { unit: 1e-9, least: 1e6 } },
  {
    vendor: "CRSP",
    signs: "permno permco comnam ncusip shrout cfacpr bidlo askhi openprc ret retx",
    midpointsUnder: "prc altprc dlyprc mthprc",
  },
];

/** A column of returns in a table that has a row for each symbol and date. */
export const RETURN_HEADING = /^(?:daily|monthly|total|log|simple|dly|mth)?(?:returns?|retx?|rendite)(?:%|pct)?$/;

/** What vendors write for "no price". */
export const NO_PRICE_MARKERS: readonly number[] = [
  // The largest 64-bit integers (Databento), and the largest double (Interactive Brokers).
  2 ** 63,
  -(2 ** 63),
  2 ** 64,
  Number.MAX_VALUE,
  // An empty side of the book (LOBSTER).
  9_999_999_999,
  -9_999_999_999,
  // Kenneth French's library, and statistical packages.
  -99.99,
  -999,
  -999.99,
  -9999,
  -9999.99,
  -99_999,
  -999_999,
];
