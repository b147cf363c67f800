const MOST_LISTED = 3;

/** The first few items, and how many more there are. */
export function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0, signDisplay: "negative" });
const PRECISE = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4, signDisplay: "negative" });

/** With thousands separators, and four digits for small amounts. */
export function formatAmount(amount: number): string {
  return (Math.abs(amount) >= 1000 ? WHOLE : PRECISE).format(amount);
}

export function formatPercent(share: number): string {
  return `${PRECISE.format(100 * share)}%`;
}

/** With the digits that a quote has, and none of the rounding error. */
export function formatPrice(price: number): string {
  return `${Number(price.toPrecision(6))}`;
}
