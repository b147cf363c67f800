import type { BarGrid, Span } from "../../src/market/hours/bar-grid.js";
import { TickBatch } from "../../src/market/ticks.js";
import { MINUTE_MS } from "../../src/market/time.js";
import { Random } from "../../src/math/sampling/random.js";
import { type GarchParameters, nextVariance } from "../../src/models/volatility/garch.js";

/** Invented names. Each has its price, its loading on the market, and its own volatility against the market's. */
const STOCKS = [
  { symbol: "SIM-INDEX", price: 500, beta: 1, own: 0.1 },
  { symbol: "SIM-CHIPS", price: 140, beta: 1.6, own: 1.3 },
  { symbol: "SIM-CLOUD", price: 310, beta: 1.2, own: 0.9 },
  { symbol: "SIM-BANK", price: 62, beta: 1, own: 0.9 },
  { symbol: "SIM-OIL", price: 88, beta: 0.5, own: 1.2 },
  { symbol: "SIM-FOOD", price: 45, beta: 0.4, own: 0.7 },
];

/** The index's implied volatility in per cent. It rises as the market falls, and returns to its mean. */
const VOLATILITY = { symbol: "SIM-VIX", mean: 18, beta: -4, own: 3, reversion: 0.0005 };
/** Zero rates in per cent, each with its loading on the curve's slope. They fall with the market. */
const YIELDS = [
  { symbol: "SIM-2Y", percent: 4.1, slope: -0.5 },
  { symbol: "SIM-10Y", percent: 4.5, slope: 0.4 },
];
/** Points of yield for a return of 1 in the market. */
const YIELD_SCALE = 6;

const SEED = 1987;
const UNIT_GJR: GarchParameters = { mu: 0, phi: 0, omega: 0.02, alpha: 0.03, gamma: 0.06, beta: 0.92 };
const MARKET_VOLATILITY_A_BAR = 0.0007;
const OVERNIGHT_SCALE = 6;
const TICKS_A_BAR = 4;

/** A one-factor GJR market that is busiest at the open and the close. The same on every run. */
export class SimulatedMarket {
  private readonly random = new Random(SEED);
  private readonly prices = STOCKS.map(({ price }) => price);
  /** Apart from the stocks', which are the same whatever else is quoted. */
  private readonly otherRandom = new Random(SEED + 1);
  private readonly yields = YIELDS.map(({ percent }) => percent);
  private impliedVolatility = VOLATILITY.mean;
  private variance = 1;

  constructor(
    private readonly grid: BarGrid,
    private timeMs: number,
  ) {}

  /** @param shock In standard deviations of the market, added to this bar. */
  nextBar(shock: number = 0): TickBatch {
    const span = this.grid.spanFrom(this.timeMs);
    const scale = MARKET_VOLATILITY_A_BAR * this.season(span) * Math.sqrt(this.variance / TICKS_A_BAR);
    const batch = new TickBatch();
    let total = 0;
    for (let tick = 0; tick < TICKS_A_BAR; tick++) {
      const timeMs = span.startMs + ((tick + 0.5) * (span.endMs - span.startMs)) / TICKS_A_BAR;
      const quote = (symbol: string, price: number): void => batch.addTrade(symbol, timeMs, Number(price.toFixed(3)));
      const market = this.random.normal() + shock / Math.sqrt(TICKS_A_BAR);
      total += market / Math.sqrt(TICKS_A_BAR);
      for (const [i, { symbol, beta, own }] of STOCKS.entries()) {
        this.prices[i] *= Math.exp(scale * (beta * market + own * this.random.normal()));
        quote(symbol, this.prices[i]);
      }
      quote(VOLATILITY.symbol, this.nextVolatility(market, scale));
      this.moveYields(market, scale);
      for (const [i, { symbol }] of YIELDS.entries()) quote(symbol, this.yields[i]);
    }
    this.variance = nextVariance(UNIT_GJR, this.variance, total * Math.sqrt(this.variance));
    this.timeMs = span.endMs;
    return batch;
  }

  private nextVolatility(market: number, scale: number): number {
    const { mean, beta, own, reversion } = VOLATILITY;
    const pull = reversion * Math.log(mean / this.impliedVolatility);
    this.impliedVolatility *= Math.exp(pull + scale * (beta * market + own * this.otherRandom.normal()));
    return this.impliedVolatility;
  }

  private moveYields(market: number, scale: number): void {
    const random = this.otherRandom;
    const [level, twist] = [0.3 * market + random.normal(), random.normal()];
    for (const [i, { slope }] of YIELDS.entries())
      this.yields[i] += YIELD_SCALE * scale * (level + slope * twist + 0.2 * random.normal());
  }

  private season({ startMs, endMs }: Span): number {
    const { dayOpenMs, dayCloseMs } = this.grid.main.periodFrom(startMs);
    if (startMs === dayOpenMs) return OVERNIGHT_SCALE;
    return (
      0.75 +
      1.3 * Math.exp((dayOpenMs - startMs) / (40 * MINUTE_MS)) +
      0.5 * Math.exp((endMs - dayCloseMs) / (15 * MINUTE_MS))
    );
  }
}
