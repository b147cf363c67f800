import type { Claim } from "./formula.js";

/** In standard deviations of the underlying at expiry: how far the nodes reach, and how far apart they are at most. */
const REACH = 4.6;
const WIDEST_SPACING = 0.1;
/** The kink that a call's exercise before an ex-date leaves falls between nodes. */
const SPACING_WITH_DIVIDENDS = 0.06;
/** The error at the exercise boundary grows with rate × years × spacing², which is held under this. */
const BOUNDARY_ERROR = 6e-4;
const MAX_NODES = 600;

/** How far the value of exercise drifts over the option's life, as a share of the strike. */
export function carryOf({ rate, dividendYield }: Claim, years: number): number {
  return Math.max(Math.abs(rate), Math.abs(dividendYield)) * years;
}

/**
 * An option's values at forward prices that are evenly spaced in their logarithms, or in themselves for a normal
 * underlying. They run from far out of the money to deep in it, and one is the strike.
 */
export class PriceGrid {
  readonly forwards: Float64Array;
  /** As of expiry, that is, not discounted. */
  readonly values: Float64Array;
  readonly strikeNode: number;
  /** From one node to the next: negative for a put. */
  readonly step: number;
  /** Half of the second derivative at each node, by divided differences. */
  private readonly bends: Float64Array;
  private readonly origin: number;

  /** @param cash The dividends before expiry. */
  constructor(claim: Claim, years: number, volatility: number, cash: number) {
    const { side, strike, rate, dividendYield, isNormal } = claim;
    const deviation = volatility * Math.sqrt(years);
    const drift = (rate - dividendYield) * years;
    const reach = REACH * deviation + (isNormal ? 0 : deviation ** 2 / 2);
    const above = reach + Math.max(drift, 0) + (isNormal ? cash : Math.log1p(cash / strike));
    const below = reach + Math.max(-drift, 0);
    const carry = carryOf(claim, years);
    const spacing = Math.min(
      cash > 0 && side > 0 ? SPACING_WITH_DIVIDENDS : WIDEST_SPACING,
      Math.sqrt(BOUNDARY_ERROR / carry),
    );
    const width = Math.max(spacing * deviation, (above + below) / MAX_NODES);
    this.step = side * width;
    this.strikeNode = Math.ceil((side > 0 ? below : above) / width);
    const count = this.strikeNode + Math.ceil((side > 0 ? above : below) / width) + 1;
    this.origin = (isNormal ? strike : Math.log(strike)) - this.strikeNode * this.step;

    const all = new Float64Array(3 * count);
    [this.forwards, this.values, this.bends] = [
      all.subarray(0, count),
      all.subarray(count, 2 * count),
      all.subarray(2 * count),
    ];
    const ratio = Math.exp(this.step);
    all[0] = isNormal ? this.origin : Math.exp(this.origin);
    for (let j = 1; j < count; j++) all[j] = isNormal ? all[j - 1] + this.step : all[j - 1] * ratio;
  }

  /** To be called after the values change and before they are read. */
  fit(): void {
    const { forwards, values, bends } = this;
    let slope = (values[1] - values[0]) / (forwards[1] - forwards[0]);
    for (let j = 1; j < values.length - 1; j++) {
      const next = (values[j + 1] - values[j]) / (forwards[j + 1] - forwards[j]);
      bends[j] = (next - slope) / (forwards[j + 1] - forwards[j - 1]);
      slope = next;
    }
  }

  /**
   * By a cubic in the forward, which is exact where the value is linear. Beyond the nodes it is a straight line.
   * @param coordinate The forward's logarithm, or itself for a normal underlying.
   */
  valueAt(forward: number, coordinate: number): number {
    const { forwards, values, bends } = this;
    const j = this.cellOf(coordinate);
    const width = forwards[j + 1] - forwards[j];
    const b = (forward - forwards[j]) / width;
    const a = 1 - b;
    const line = a * values[j] + b * values[j + 1];
    return a * b > 0 ? line - a * b * width * width * ((1 + a) * bends[j] + (1 + b) * bends[j + 1]) * (1 / 3) : line;
  }

  /** The first and second derivatives in the forward. */
  derivativesAt(forward: number, coordinate: number): [number, number] {
    const { forwards, values, bends } = this;
    const j = this.cellOf(coordinate);
    const width = forwards[j + 1] - forwards[j];
    const b = (forward - forwards[j]) / width;
    const a = 1 - b;
    const slope = (values[j + 1] - values[j]) / width;
    const isBeyond = (j === 0 && b < 0) || (j === values.length - 2 && a < 0);
    if (isBeyond) return [slope, 0];
    return [
      slope + (width * ((3 * b * b - 1) * bends[j + 1] - (3 * a * a - 1) * bends[j])) / 3,
      2 * (a * bends[j] + b * bends[j + 1]),
    ];
  }

  private cellOf(coordinate: number): number {
    const place = (coordinate - this.origin) / this.step;
    const last = this.values.length - 2;
    if (place >= last) return last;
    return place > 0 ? place | 0 : 0;
  }
}
