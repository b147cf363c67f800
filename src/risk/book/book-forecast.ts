import { meanSquare } from "../../math/moments.js";
import type { BookForecast, ForecastRequest, Sensitivity } from "../forecast.js";
import { isStill } from "./book-fits.js";
import type { SeriesOutlook, SeriesRisk } from "./series-model.js";
import { actualReturns, onTradedBars, virtualReturns } from "./virtual-returns.js";

const NO_OWN_RETURNS = "a book with prices in differences has no returns of its own: use vhs";

export interface BookSource {
  readonly columns: readonly Float64Array[];
  readonly observed: readonly Uint8Array[];
  /** Those that the parameters were fitted to. */
  readonly weights: readonly Sensitivity[];
  readonly size: number;
  volatility(asset: number): number;
  riskOf(
    series: Pick<SeriesOutlook<unknown, unknown>, "returns" | "window" | "hasDifferences" | "scales" | "convexity">,
  ): SeriesRisk;
}

/**
 * Any positions' virtual returns are brought to the size of those that were fitted, filtered, and scaled back. So a
 * hedge lowers the long-run variance along with the shocks, and for unchanged weights the factor is gross exposure.
 */
export function forecastBook(source: BookSource, request: ForecastRequest): BookForecast {
  const { columns, observed, weights } = source;
  const past = request.book?.past;
  const fittedSize =
    Math.sqrt(meanSquare(onTradedBars(virtualReturns(columns, weights), observed, weights))) || source.size;
  return {
    kind: "book",
    riskOf(positions, gross) {
      // Each position counts by how far its symbol can move over the request, which is not at all while it is shut.
      const reaching = positions.map(({ asset, amount }) => ({
        asset,
        amount: amount * Math.hypot(...request.scales[asset]),
      }));
      const virtual = virtualReturns(columns, reaching);
      const profits = onTradedBars(virtual, observed, reaching);
      const scales = stepScales(source, positions, request);
      if (!scales || (!past && isStill(profits, columns, reaching))) return undefined;
      const factor = past
        ? (gross * totalSize(reaching)) / totalSize(positions)
        : Math.sqrt(meanSquare(profits)) / fittedSize;
      const scaled = past ? virtual : profits;
      for (let t = 0; t < scaled.length; t++) scaled[t] /= factor;
      const returns = past ? onTradedBars(actualReturns(past, scaled), observed, reaching) : scaled;
      const hasDifferences = positions.some(({ asset }) => request.differences[asset]);
      // Price differences do not compound.
      const convexity = hasDifferences ? 0 : (netShare(positions) * factor) / gross;
      const risk = source.riskOf({ returns, window: virtual.length, hasDifferences, scales, convexity });
      return { factor, risk: past && hasDifferences ? { ...risk, doubt: NO_OWN_RETURNS } : risk };
    },
  };
}

function totalSize(positions: readonly Sensitivity[]): number {
  return positions.reduce((total, { amount }) => total + Math.abs(amount), 0);
}

/** 1 for a long book and −1 for a short one. */
function netShare(positions: readonly Sensitivity[]): number {
  return positions.reduce((total, { amount }) => total + amount, 0) / totalSize(positions);
}

/** How the risk is spread over the bars ahead: exact where the symbols keep the same hours. Undefined if none can move. */
function stepScales(
  source: BookSource,
  positions: readonly Sensitivity[],
  request: ForecastRequest,
): Float64Array | undefined {
  const squares = new Float64Array(request.count);
  for (const { asset, amount } of positions) {
    const risk = amount * source.volatility(asset);
    for (let step = 0; step < squares.length; step++) squares[step] += (risk * request.scales[asset][step]) ** 2;
  }
  const total = squares.reduce((sum, square) => sum + square, 0);
  return total > 0 ? squares.map((square) => Math.sqrt(square / total)) : undefined;
}
