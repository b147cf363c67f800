import { FRESH_PRICES } from "../../figures/evidence.js";
import { type FigureStatus, judge } from "../../figures/status.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { type Sensitivities, sensitivitiesOf, totalOf } from "../../portfolio/sensitivities.js";
import type { EngineParts } from "../parts.js";
import { currentHoldings } from "./portfolios.js";
import type { ServedStatus } from "./served-status.js";

export interface BookSensitivities extends FigureStatus, Sensitivities {
  readonly portfolio: string;
  readonly largest: readonly (Sensitivities & { readonly symbol: string })[];
}

const RANKED = ["delta", "gamma", "vega", "theta", "dv01", "spreadDv01"] as const;

/**
 * Of every book, cheaply enough for each scrape. One of plain prices has a delta alone.
 * @param count How many of its positions to give for each sensitivity, the largest first.
 */
export function bookSensitivities(parts: EngineParts, count: number, served: ServedStatus): BookSensitivities[] {
  const { market, models, definition } = parts;
  if (!market.state.span) return [];
  const holdingsOf = currentHoldings(parts);
  const areAllFresh = [...market.riskFactors].every((factor) => factor.freshness(definition.staleAfterMs) === "fresh");
  return parts.ownBooks.map((book) => {
    const holdings = holdingsOf(book);
    const isPlain = holdings.every(({ contract }) => contract.ownPrice);
    // A pending fill may be in a symbol that the market does not follow yet.
    const isSound =
      areAllFresh && holdings === book.holdings && !holdings.some(({ contract }) => contract.mayBeDoubted);
    const prices = isSound ? FRESH_PRICES : models.pricesOf(holdings);
    return {
      portfolio: book.name,
      ...served.of(judge({ prices }), book, holdings),
      ...(isPlain ? { delta: totalOf(holdings, "delta") } : sensitivitiesOf(holdings)),
      largest: count > 0 ? largestOf(holdings, count) : [],
    };
  });
}

function largestOf(holdings: Holdings, count: number): BookSensitivities["largest"] {
  return RANKED.flatMap((name) =>
    holdings
      .map((holding) => ({ symbol: holding.contract.symbol, amount: totalOf([holding], name) ?? 0 }))
      .filter(({ amount }) => amount !== 0)
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount))
      .slice(0, count)
      .map(({ symbol, amount }) => ({ symbol, [name]: amount })),
  );
}
