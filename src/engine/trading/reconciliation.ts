import { combine, type Holdings, scaled } from "../../portfolio/holdings.js";
import type { Difference } from "../../portfolio/trade-records.js";

/** By symbol, in today's shares. */
export function differencesOf(held: Holdings, stated: Holdings): Difference[] {
  const sharesOf = (holdings: Holdings): Map<string, number> =>
    new Map(holdings.map(({ contract, quantity }) => [contract.symbol, tidy(quantity * contract.splitFactor)]));
  const [before, after] = [sharesOf(held), sharesOf(combine(stated))];
  return combine(stated, scaled(held, -1)).map(({ contract: { symbol } }) => ({
    symbol,
    held: before.get(symbol) ?? 0,
    stated: after.get(symbol) ?? 0,
  }));
}

export function describeDifferences(differences: readonly Difference[], most: number = differences.length): string {
  const more = differences.length > most ? `; and ${differences.length - most} more` : "";
  return (
    differences
      .slice(0, most)
      .map(({ symbol, held, stated }) => `${symbol} was ${held} and is stated as ${stated}`)
      .join("; ") + more
  );
}

/** Without the rounding error of splits. */
export function tidy(quantity: number): number {
  return Number(quantity.toPrecision(13));
}
