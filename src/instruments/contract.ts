import type { ShareTerms } from "../market/corporate-actions.js";
import type { Market } from "../market/market.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { LINEAR, type Payoff } from "./payoff.js";

export interface ExchangeRate {
  readonly symbol: string;
  /** The symbol gives foreign units for one of the books' currency, as USDJPY does for books in dollars. */
  readonly inverted: boolean;
}

export interface Instrument {
  readonly symbol: string;
  /** The symbol whose price moves it: its own, unless it is an option. */
  readonly underlying: string;
  readonly payoff: Payoff;
  readonly multiplier: number;
  /** Undefined in the books' own currency. */
  readonly exchangeRate: ExchangeRate | undefined;
  /** Only its gains are paid, as for a future, so its notional carries no currency risk. */
  readonly margined: boolean;
}

export function plainInstrument(symbol: string): Instrument {
  return { symbol, underlying: symbol, payoff: LINEAR, multiplier: 1, exchangeRate: undefined, margined: false };
}

/**
 * An instrument at the latest prices. Amounts are in the books' currency, for one unit as it was before any split.
 * A move is a simple return, or a price difference where the underlying is quoted so.
 */
export class Contract {
  readonly symbol: string;
  /** The risk factors. */
  readonly underlying: RiskFactor;
  readonly currency: RiskFactor | undefined;
  readonly factors: readonly RiskFactor[];
  isPriced = false;
  isExpired = false;
  value = 0;
  /** The value of the underlying that would move alike. */
  exposure = 0;
  /** The first and second derivative of the value in the underlying's move. */
  delta = 0;
  gamma = 0;
  /** The derivative of the value in the return of the foreign currency. */
  currencyExposure = 0;
  /** The profit on the last bar, dividends included. */
  gain = 0;
  /** The same since the start of the trading day. */
  dayGain = 0;
  /** The underlying's split factor when the contract's units and strike were stated. */
  statedAtSplit: number;
  /** The price at which an option was settled, if a bar saw it expire. */
  settlement: number | undefined;
  private spot = 0;
  private rate = 1;
  private timeMs = 0;

  constructor(
    readonly instrument: Instrument,
    riskFactorOf: Market["follow"],
  ) {
    this.symbol = instrument.symbol;
    this.underlying = riskFactorOf(instrument.underlying);
    this.currency = instrument.exchangeRate && riskFactorOf(instrument.exchangeRate.symbol);
    this.statedAtSplit = this.underlying.state.splitFactor;
    this.factors = this.currency ? [this.underlying, this.currency] : [this.underlying];
  }

  get isLinear(): boolean {
    return this.instrument.payoff === LINEAR;
  }

  /** Today's units for each original one. */
  get splitFactor(): number {
    return this.isLinear ? this.underlying.state.splitFactor / this.statedAtSplit : 1;
  }

  /** Marks to the bar that ends at `timeMs`, and records the gain since the last mark. */
  advance(timeMs: number): void {
    const { payoff, multiplier } = this.instrument;
    const { spot, rate, currencyExposure, timeMs: sinceMs } = this;
    const wasLive = this.isPriced && !this.isExpired;
    this.mark(timeMs);
    if (!wasLive) {
      this.gain = 0;
      return;
    }
    const change =
      payoff.change(spot, sinceMs, timeMs)(this.spot) +
      (this.isLinear ? this.underlying.income / this.statedAtSplit : 0);
    this.gain = multiplier * change * this.rate + currencyExposure * (this.rate / rate - 1);
    this.dayGain += this.gain;
    if (this.isExpired) this.settlement = payoff.greeks(this.spot, timeMs).price;
  }

  /** An option is settled in cash on the bar in which it expires, and is worth nothing afterwards. */
  mark(timeMs: number): void {
    const { payoff, multiplier, margined, exchangeRate } = this.instrument;
    const { spot } = this.underlying;
    const quotedRate = this.currency ? this.currency.spot : 1;
    this.isExpired = timeMs >= payoff.expiryMs;
    this.isPriced = spot !== undefined && quotedRate !== undefined;
    if (spot === undefined || quotedRate === undefined) return;
    this.spot = spot / this.statedAtSplit;
    this.rate = exchangeRate?.inverted ? 1 / quotedRate : quotedRate;
    this.timeMs = timeMs;
    const { price, delta, gamma } = payoff.greeks(this.spot, timeMs);
    const money = this.isExpired ? 0 : multiplier * this.rate;
    this.value = money * price;
    this.exposure = money * delta * this.spot;
    this.delta = money * delta * this.spotPerMove;
    this.gamma = money * gamma * this.spotPerMove ** 2;
    this.currencyExposure = this.currency && !margined ? this.value : 0;
  }

  /** The profit by `untilMs` at today's exchange rate, by full revaluation, as a function of the underlying's move. */
  revaluation(untilMs: number): (move: number) => number {
    const { spot, spotPerMove } = this;
    const money = this.instrument.multiplier * this.rate;
    const change = this.instrument.payoff.change(spot, this.timeMs, untilMs);
    return (move) => money * change(spot + move * spotPerMove);
  }

  /** The whole profit, given the profit at today's exchange rate and the return of that rate as it is quoted. */
  withCurrencyMove(profit: number, quotedReturn: number): number {
    const currencyReturn = this.instrument.exchangeRate?.inverted ? -quotedReturn / (1 + quotedReturn) : quotedReturn;
    return profit + (profit + this.currencyExposure) * currencyReturn;
  }

  /** The profit from buying one unit at a quoted price, measured against the latest mark. Undefined without one. */
  tradingGain(quotedPrice: number, { shares, cash }: ShareTerms): number | undefined {
    const { payoff, multiplier } = this.instrument;
    if (!payoff.isMarked) return 0;
    if (!this.isPriced) return undefined;
    const money = multiplier * this.rate;
    if (this.isExpired) return this.settlement === undefined ? undefined : (this.settlement - quotedPrice) * money;
    const price = this.isLinear ? this.underlying.moveKind.fromQuote(quotedPrice) : quotedPrice;
    return (this.value / this.splitFactor) * shares - (price - cash) * multiplier * this.rate;
  }

  private get spotPerMove(): number {
    return this.underlying.moveKind.levelPerMove(this.spot, this.underlying.state.splitFactor / this.statedAtSplit);
  }
}
