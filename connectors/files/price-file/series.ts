import type { PriceEvent } from "../vendors/price-rows.js";

/** Where each row keeps one price. The numbers are columns. */
export interface Series {
  /** The symbol itself, or the column that names it. */
  readonly symbol: string | number;
  readonly price?: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly tradeId?: number;
  readonly venue?: number;
  /** The quote stands in only for a price of 0. A bar without a close stays without one. */
  readonly isBar?: boolean;
  /** Says what the row's price is of, by its value in lower case. */
  readonly event?: { readonly column: number; readonly kinds: ReadonlyMap<string, PriceEvent> };
}

export type LayoutKind = "ticks" | "bars" | "wide";

export interface Layout {
  readonly kind: LayoutKind;
  /** Several in a wide file, and otherwise one. */
  readonly series: readonly Series[];
  readonly notes: readonly string[];
}

export function priceColumnsOf({ price, bid, ask }: Series): number[] {
  return [price, bid, ask].filter((column) => column !== undefined);
}
