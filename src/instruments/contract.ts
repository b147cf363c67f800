import type { ShareTerms } from "../market/corporate-actions.js";
import type { Day } from "../market/hours/calendar.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { DAY_MS } from "../market/time.js";
import type { InstrumentDefinition } from "./catalogue.js";
import { type Conversion, ForeignConversion, NO_CONVERSION } from "./conversion.js";
import { areSameLinks, type Link, linksOf, type Surroundings } from "./links.js";
import type { Dealing, Fixing, Levels, Pricer, UnitValue, VolatilityShift } from "./pricer.js";
import { type FactorRole, PRICE, type Product } from "./product.js";
import { inMoves, type Mark, repricedIn } from "./revaluations.js";
import type { Column, SharedWork } from "./scenarios.js";
import { type FactorSensitivity, inEachScenario, type Revaluation } from "./sensitivity.js";
import { firstOrder, type OptionTreatment, secondOrder } from "./treatments.js";

/** What buying one unit gains against a mark, as a function of the level paid: value − slope × level. */
export interface TradingTerms {
  readonly value: number;
  readonly slope: number;
}

/**
 * An instrument of any kind at the latest prices. Amounts are in the books' currency, for one unit as it was before any
 * split, and moves are simple ones.
 */
export class Contract implements Mark {
  readonly symbol: string;
  /** What `exposure` is to. */
  readonly underlying: string;
  readonly expiryMs: number;
  readonly isLinear: boolean;
  /** Its profit is its one delta times one factor's move, so that it need never be revalued. */
  readonly isProportional: boolean;
  /** Its marks are costly, and no later one rests on them. */
  readonly canMissMarks: boolean;
  /** A long position can lose no more than its value. */
  readonly hasLimitedLiability: boolean;
  /** One for each of its product's factors that it is priced from at present. */
  links: readonly Link[] = [];
  /** The risk factors whose faults are its own: its essential quotes and its exchange rate. */
  quotes: readonly RiskFactor[] = [];
  /** What models see: the history of each link, and then its exchange rate if it has one. */
  factors: readonly RiskFactor[] = [];
  sensitivities: readonly FactorSensitivity[] = [];
  /** The same without the exchange rate. */
  pricingSensitivities: readonly FactorSensitivity[] = [];
  /** Models see just the factors whose faults are its own. */
  isDirect = true;
  /** What a figure that holds it leaves out. */
  caveat: string | undefined;
  /** The one factor of an outright. */
  readonly ownPrice: RiskFactor | undefined;
  isPriced = false;
  isExpired = false;
  value = 0;
  /** The value of the underlying that would move alike. */
  exposure = 0;
  /** The profit on the last bar, dividends included. */
  gain = 0;
  /** The same since the start of the trading day. */
  dayGain = 0;
  /** The split factor of each of its product's factors when its units and terms were stated. */
  statedAtSplits: readonly number[] = [];
  /** The price at which it was settled, if a bar saw it expire. */
  settlement: number | undefined;
  /** As of the latest mark, and in the shares in which the terms were stated. Each mark makes a new array. */
  levels: Levels;
  timeMs = 0;
  readonly conversion: Conversion;
  /** With whatever has been fixed. */
  pricer: Pricer;
  /** All of its product's factors. */
  private readonly productFactors: readonly RiskFactor[];
  private fixed: Fixing | undefined;
  private readonly multiplier: number;
  private unit: UnitValue | undefined;
  private rate = 1;

  constructor(
    private readonly definition: InstrumentDefinition,
    readonly product: Product,
    private readonly surroundings: Surroundings,
    timeMs: number,
  ) {
    const { symbol, multiplier, exchangeRate } = definition;
    const { riskFactorOf } = surroundings;
    const margined = definition.margined || product.isMargined === true;
    this.symbol = symbol;
    this.multiplier = multiplier;
    this.underlying = product.underlying;
    this.pricer = product.pricer((factor) => riskFactorOf(factor).calendar, {
      calendar: surroundings.calendar,
      sharesOn: (factor, day) => this.sharesOf(factor) / this.productFactors[factor].termsOn(day).shares,
    });
    this.expiryMs = this.pricer.expiryMs;
    this.isLinear = product.isLinear;
    this.canMissMarks = this.pricer.profits !== undefined && !this.pricer.fixingAt;
    this.productFactors = product.factors.map(riskFactorOf);
    this.conversion = exchangeRate
      ? new ForeignConversion(riskFactorOf(exchangeRate.symbol), exchangeRate.inverted, margined)
      : NO_CONVERSION;
    this.ownPrice = product.isOutright ? this.productFactors[0] : undefined;
    this.isProportional = product.isLinear && product.factors.length === 1 && !exchangeRate;
    // A margined loss is owed in the foreign currency, which may rise without limit.
    this.hasLimitedLiability =
      !(exchangeRate && margined) && (product.isNeverNegative?.((factor) => riskFactorOf(factor).moveKind) ?? false);
    this.levels = product.factors.map(() => 0);
    this.stateInTodaysShares();
    this.relink(timeMs);
  }

  /** What earlier bars have fixed of what it pays. */
  get fixing(): Fixing | undefined {
    return this.fixed;
  }

  set fixing(fixing: Fixing | undefined) {
    if (fixing !== this.fixed) this.pricer = this.pricer.withFixing?.(fixing) ?? this.pricer;
    this.fixed = fixing;
  }

  /** Undefined where a fill's price is simply a unit's. */
  get dealing(): Dealing | undefined {
    return this.isPriced ? this.pricer.dealing?.(this.levels, this.timeMs) : undefined;
  }

  /** Whether `relink` can ever change it. */
  get hasChangingLinks(): boolean {
    const { needs, caveatAt } = this.pricer;
    return Boolean(needs ?? caveatAt) || this.productFactors.some(({ hasOtherHistories }) => hasOtherHistories);
  }

  /** Whether `doubt` can ever be given. */
  get mayBeDoubted(): boolean {
    return Boolean(this.pricer.doubtOf ?? this.product.derived);
  }

  /** Why its latest mark cannot be right. */
  get doubt(): string | undefined {
    if (!this.isPriced || this.isExpired) return undefined;
    // A derived factor is worked out from today's quotes and the terms as they stand.
    if (this.product.derived && this.sharesOf(0) !== 1)
      return `${this.underlying} has split since the terms of ${this.symbol} were stated, so its quotes no longer fit them`;
    return this.pricer.doubtOf?.(this.levels, this.timeMs);
  }

  get hasActions(): boolean {
    return this.productFactors.some(({ hasActions }) => hasActions);
  }

  /** Whether the last bar had a price that it is priced from. */
  get wasQuoted(): boolean {
    return this.links.some(({ quote }) => quote.isPriced);
  }

  /** Chooses its factors for the time to come and marks it on them, which makes no profit. Says if anything changed. */
  relink(timeMs: number): boolean {
    const links = linksOf(this.pricer, this.productFactors, this.statedAtSplits, timeMs, this.surroundings);
    const caveat = this.caveatAt(timeMs);
    if (areSameLinks(links, this.links) && caveat === this.caveat) return false;
    const currency = this.conversion.sensitivities;
    this.links = links;
    this.pricingSensitivities = links.map(({ history }) => ({ riskFactor: history, delta: 0 }));
    this.sensitivities = [...this.pricingSensitivities, ...currency];
    this.factors = this.sensitivities.map(({ riskFactor }) => riskFactor);
    this.quotes = [
      ...links.flatMap(({ quote, isEssential }) => (isEssential ? [quote] : [])),
      ...currency.map(({ riskFactor }) => riskFactor),
    ];
    this.isDirect = links.every(({ quote, history, isEssential }) => isEssential && quote === history);
    this.mark(timeMs);
    // A first mark may have estimated a fixing.
    this.caveat = this.caveatAt(timeMs);
    return true;
  }

  /** Today's units for each original one. */
  get splitFactor(): number {
    return this.ownPrice ? this.sharesOf(0) : 1;
  }

  stateInTodaysShares(): void {
    this.statedAtSplits = this.productFactors.map(({ state }) => state.splitFactor);
  }

  stateInSharesOf(day: Day): void {
    this.statedAtSplits = this.productFactors.map(
      (riskFactor) => riskFactor.state.splitFactor / riskFactor.termsOn(day).shares,
    );
  }

  /** A copy as of the latest mark whose exchange rate is fixed, and which no bar will update. */
  atTodaysRate(symbol: string = this.symbol, product: Product = this.product): Contract {
    const { definition, surroundings } = this;
    const fixed = { ...definition, symbol, multiplier: this.multiplier * this.rate, exchangeRate: undefined };
    const copy = new Contract(fixed, product, surroundings, this.timeMs);
    copy.statedAtSplits = this.statedAtSplits;
    copy.fixing = this.fixing;
    copy.mark(this.timeMs);
    return copy;
  }

  /** Marks to the bar that ends at `timeMs`, and records the gain since the last mark. */
  advance(timeMs: number): void {
    const { pricer, levels, rate, timeMs: sinceMs } = this;
    const currencyExposure = this.conversion.exposure;
    const wasLive = this.isPriced && !this.isExpired;
    this.mark(timeMs);
    if (!wasLive) {
      this.gain = 0;
      return;
    }
    const dividends = this.ownPrice ? this.ownPrice.income / this.statedAtSplits[0] : 0;
    const { levels: next } = this;
    const change = pricer.gain?.(levels, sinceMs, next, timeMs) ?? pricer.profit(levels, sinceMs, timeMs)(next);
    const profit = change + dividends;
    this.gain = this.multiplier * profit * this.rate + currencyExposure * (this.rate / rate - 1);
    this.dayGain += this.gain;
    if (this.isExpired) this.settlement = this.unit?.price;
  }

  /** It is settled in cash on the bar in which it expires, and is worth nothing afterwards. */
  mark(timeMs: number): void {
    const { links, pricingSensitivities, conversion } = this;
    const { rate } = conversion;
    const levels = this.latestLevels();
    this.isExpired = timeMs >= this.expiryMs;
    this.isPriced = levels !== undefined && rate !== undefined;
    if (levels === undefined || rate === undefined) return;
    this.levels = levels;
    this.rate = rate;
    this.timeMs = timeMs;
    this.fixing = this.pricer.fixingAt?.(levels, timeMs);
    this.unit = this.pricer.value(levels, timeMs);
    const { price, delta, equivalent } = this.unit;
    const { money } = this;
    this.value = money * price;
    this.exposure = money * equivalent.units * equivalent.price;
    for (let k = 0; k < links.length; k++)
      pricingSensitivities[k].delta = money * delta[links[k].index] * this.levelPerMove(links[k]);
    conversion.mark(this.value);
  }

  /** Of one of today's units, in its own currency and before its multiplier. Undefined without one, and once expired. */
  get quotedPrice(): number | undefined {
    return this.unit && !this.isExpired ? this.levelOf(this.unit.price / this.splitFactor) : undefined;
  }

  get money(): number {
    return this.isExpired ? 0 : this.multiplier * this.rate;
  }

  levelPerMove({ index, quote, beta }: Link): number {
    return beta * quote.moveKind.levelPerMove(this.levels[index], this.sharesOf(index));
  }

  roleOf({ index }: Pick<Link, "index">): FactorRole {
    return this.product.roles?.[index] ?? PRICE;
  }

  /** The value's derivative in the level of a link's quote. */
  slopeIn({ index }: Link): number {
    return this.money * (this.unit?.delta[index] ?? 0);
  }

  /** Its second derivative in the same. */
  curvatureIn({ index }: Link): number {
    return this.money * (this.unit?.gamma[index][index] ?? 0);
  }

  /** The value's second derivative in the moves of each pair of its links' histories. */
  gamma(): number[][] {
    const { money, links } = this;
    const gamma = this.unit?.gamma;
    const scales = links.map((link) => this.levelPerMove(link));
    return links.map(({ index: i }, row) =>
      links.map(({ index: j }, column) => money * (gamma?.[i][j] ?? 0) * (scales[row] * scales[column])),
    );
  }

  /** The gain from a point of a volatility that is a constant. Undefined if it has none such. */
  get unmodelledVega(): number | undefined {
    const vega = this.unit?.unmodelledVega;
    return vega === undefined ? undefined : this.money * vega;
  }

  /** The profit by `untilMs` if no factor moves. */
  theta(untilMs: number): number {
    return this.money * this.pricer.profit(this.levels, this.timeMs, untilMs)(this.levels);
  }

  /** The same for one calendar day. What ages by trading dates would have a whole weekend's on a Friday. */
  dailyTheta(): number {
    const untilMs = this.timeMs + DAY_MS;
    return this.theta(untilMs) / (this.pricer.daysAged?.(this.timeMs, untilMs) || 1);
  }

  /** The profit at once, if its constant volatility is shifted too. Undefined if it has none such. */
  revaluationUnder(shift: VolatilityShift): Revaluation | undefined {
    const profit = this.pricer.profitUnder?.(shift, this.levels, this.timeMs);
    return profit && inMoves(this, profit);
  }

  /** The profit by `untilMs`. The exchange rate's move counts in full under every treatment. */
  revaluation(untilMs: number, treatment: OptionTreatment = "full"): Revaluation {
    if (treatment === "full") return inMoves(this, this.pricer.profit(this.levels, this.timeMs, untilMs));
    const deltas = this.pricingSensitivities.map(({ delta }) => delta);
    const atTodaysRate =
      treatment === "delta" ? firstOrder(deltas) : secondOrder(this.theta(untilMs), deltas, this.gamma());
    return this.conversion.wrap(atTodaysRate, this.links.length);
  }

  /** The same in every scenario, from a column of moves for each of its factors. */
  profitsIn(
    moves: readonly Column[],
    untilMs: number,
    treatment: OptionTreatment | undefined,
    shared: SharedWork,
  ): Float64Array {
    if ((treatment ?? "full") === "full") return repricedIn(this, moves, untilMs, shared);
    return inEachScenario(this.revaluation(untilMs, treatment), moves);
  }

  /** The profit from buying one unit at a quoted price, measured against the latest mark. Undefined without one. */
  tradingGain(quotedPrice: number, shareTerms: ShareTerms): number | undefined {
    return this.gainAt(this.levelOf(quotedPrice), shareTerms);
  }

  /** The same for any price. */
  tradingTerms(shareTerms: ShareTerms): TradingTerms | undefined {
    const atOne = this.gainAt(1, shareTerms);
    const slope = this.pricer.isMarked ? this.multiplier * this.rate * (this.dealing?.scale ?? 1) : 0;
    return atOne === undefined ? undefined : { value: atOne + slope, slope };
  }

  /** From a price as the feed quotes it or a fill gives it. For an outright it is its own inverse. */
  levelOf(quotedPrice: number): number {
    return this.ownPrice?.moveKind.fromQuote(quotedPrice) ?? this.dealing?.fromQuote(quotedPrice) ?? quotedPrice;
  }

  private gainAt(level: number, { shares, cash }: ShareTerms): number | undefined {
    const { multiplier, rate, settlement } = this;
    if (!this.pricer.isMarked) return 0;
    if (!this.isPriced) return undefined;
    const price = level * (this.dealing?.scale ?? 1);
    if (this.isExpired) return settlement === undefined ? undefined : (settlement - price) * (multiplier * rate);
    return (this.value / this.splitFactor) * shares - (price - cash) * multiplier * rate;
  }

  private caveatAt(timeMs: number): string | undefined {
    return Number.isFinite(timeMs) && timeMs < this.expiryMs ? this.pricer.caveatAt?.(timeMs, this.levels) : undefined;
  }

  private latestLevels(): Levels | undefined {
    const levels = this.levels.slice().fill(Number.NaN);
    for (const { index, quote } of this.links) {
      const { spot } = quote;
      if (spot === undefined) return undefined;
      levels[index] = spot / this.statedAtSplits[index];
    }
    return levels;
  }

  /** Today's shares of a factor for each one in which the terms were stated. */
  private sharesOf(factor: number): number {
    return this.productFactors[factor].state.splitFactor / this.statedAtSplits[factor];
  }
}
