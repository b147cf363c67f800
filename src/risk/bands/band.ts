import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import type { LossModel, LossSetting } from "../losses/loss-model.js";
import { mostLossOf } from "../losses/most-loss.js";

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Around VaR, and where the method gives one, around ES. */
export interface Band extends Interval {
  readonly es?: Interval;
}

/** The bands around a book's tails, by level. Valid until the model's next update. */
export type BandModel = (holdings: Holdings, tails: readonly Tail[]) => readonly Band[] | undefined;

/** A forecast that wants bands. */
export interface BandRequest {
  readonly forecastRequest: ForecastRequest;
  readonly forecast: Forecast;
  readonly setting: LossSetting;
  readonly losses: LossModel;
  lossesUnder(source: { forecast(request: ForecastRequest): Forecast }): LossModel;
}

/** What a config asks a band for. */
export interface BandUse {
  /** Whether the book holds options that count for more than their delta. */
  readonly isCurved: boolean;
  /** In the model's universe. */
  readonly symbols: number;
}

/**
 * Errors in a scale are proportional, so the interval is symmetric in logs. The tilt stops growing once the half-width
 * reaches the figure itself, which keeps it finite for a figure near zero.
 */
export function intervalAround(figure: number, halfWidth: number): Interval {
  if (halfWidth === 0) return { low: figure, high: figure };
  const tilt = Math.min(1, halfWidth / Math.abs(figure));
  return reaching(figure, (-halfWidth * Math.expm1(-tilt)) / tilt, (halfWidth * Math.expm1(tilt)) / tilt);
}

/** The interval that two errors give together, on each side as standard deviations add. */
export function joined(figure: number, first: Interval, second: Interval, correlation: number = 0): Interval {
  const reach = (x: number, y: number): number => Math.sqrt(x * x + y * y + 2 * correlation * x * y);
  return reaching(
    figure,
    reach(figure - first.low, figure - second.low),
    reach(first.high - figure, second.high - figure),
  );
}

/** With an independent error in the scale of the loss, whose half-width is `share` of each figure. */
export function widened(band: Band, tail: Tail, share: number): Band {
  const widen = (own: Interval, figure: number): Interval =>
    joined(figure, own, intervalAround(figure, share * Math.abs(figure)));
  return { ...widen(band, tail.quantile), es: band.es && widen(band.es, tail.mean) };
}

/** However unsure a loss is, its band never reaches a sure gain. */
function reaching(figure: number, below: number, above: number): Interval {
  return { low: figure - (figure > 0 ? Math.min(figure, below) : below), high: figure + above };
}

/** The model's bands if all are finite and of some width. None reaches beyond what the holdings can lose. */
export function soundBands(model: BandModel, holdings: Holdings, tails: readonly Tail[]): readonly Band[] | undefined {
  const bands = model(holdings, tails);
  const isSound = ({ low, high }: Interval): boolean => Number.isFinite(high - low) && high > low;
  if (!bands?.every(isSound)) return undefined;
  const most = mostLossOf(holdings);
  // A figure that is linear in log returns can itself pass the bound, and its band must still hold it.
  const bounded = ({ low, high }: Interval, figure: number): Interval => ({
    low,
    high: Math.min(high, Math.max(most, figure)),
  });
  return bands.map((band, level) => {
    const { low, high } = bounded(band, tails[level].quantile);
    return band.es && isSound(band.es) ? { low, high, es: bounded(band.es, tails[level].mean) } : { low, high };
  });
}

/** A band as events and reports show it. */
export interface Bounds {
  readonly varLow?: number;
  readonly varHigh?: number;
  readonly esLow?: number;
  readonly esHigh?: number;
}

export function boundsOf(band: Band | undefined): Bounds {
  return { varLow: band?.low, varHigh: band?.high, esLow: band?.es?.low, esHigh: band?.es?.high };
}
