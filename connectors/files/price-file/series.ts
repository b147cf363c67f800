/** Where each row keeps one price. The numbers are columns. */
export interface Series {
  /** The symbol itself, or the column that names it. */
  readonly symbol: string | number;
  readonly price?: number;
  readonly bid?: number;
  readonly ask?: number;
  readonly tradeId?: number;
  readonly venue?: number;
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
