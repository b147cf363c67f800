import type { Holdings } from "../portfolio/holdings.js";
import type { Band, Interval } from "../risk/bands/band.js";
import { scaledTails } from "../risk/losses/book-losses.js";
import { mostLossOf } from "../risk/losses/most-loss.js";
import { ScaledLosses } from "../risk/losses/scaled-losses.js";
import type { Figure } from "./figure.js";

/** The figure with every loss multiplied, but by no more than takes its ES to all that the holdings can lose. */
export function corrected(figure: Figure, holdings: Holdings, wanted: number | undefined): Figure {
  const { tails, bands, horizonRisk } = figure;
  if (wanted === undefined || !tails || !horizonRisk) return figure;
  if (wanted === 1) return { ...figure, correction: 1 };
  const most = mostLossOf(holdings);
  const correction = Math.min(wanted, ...tails.map(({ mean }) => (mean > 0 ? Math.max(1, most / mean) : wanted)));
  const scaled = ({ low, high }: Interval): Interval => ({
    low: correction * low,
    high: Math.min(correction * high, Math.max(high, most)),
  });
  return {
    ...figure,
    correction,
    tails: scaledTails(tails, correction),
    bands: bands?.map((band): Band => ({ ...scaled(band), es: band.es && scaled(band.es) })),
    horizonRisk: { ...horizonRisk, losses: new ScaledLosses(horizonRisk.losses, correction) },
  };
}
