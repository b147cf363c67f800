import type { RiskFactor } from "../../market/risk-factor.js";
import { normal } from "../../math/distributions/normal.js";
import type { Moments } from "../../models/steps.js";
import { propagatedMoves } from "../../risk/stress.js";
import type { ModelView } from "../model-view.js";
import type { MoveHistory } from "../move-history.js";
import { product } from "./dependence.js";
import { soundMultiple, timesBetweenMarkets } from "./sound-correlations.js";

/** An optimiser would exploit a matrix at the edge of what is possible, so it gets one this far inside. */
const OPTIMISER_MARGIN = 0.9;

/** A model's moments of any risk factors: its own within a market, and between two those of their past moves. */
export class JointMoments {
  /** @param views Of each market in which the model has been fitted. */
  constructor(
    private readonly views: readonly ModelView[],
    private readonly history: MoveHistory,
    private readonly rowsNeeded: number,
    private readonly tailProbability: number,
  ) {}

  covers(riskFactor: RiskFactor): boolean {
    return this.views.some((view) => view.assetOf(riskFactor) !== undefined);
  }

  /** Of an average bar of its own market. This and the rest are for risk factors that it covers. */
  volatility(riskFactor: RiskFactor): number {
    return Math.sqrt(this.covarianceWithin(riskFactor, riskFactor));
  }

  /** Zero between markets that have too few returns in common. */
  correlations(riskFactors: readonly RiskFactor[]): Float64Array {
    return Float64Array.from(riskFactors.flatMap((a) => riskFactors.map((b) => this.correlation(a, b))));
  }

  /** Of the next bar in one market, or of an average bar in several, with the standardised VaR at the first confidence. */
  toOptimise(riskFactors: readonly RiskFactor[]): Moments & { quantile: number } {
    const markets = riskFactors.map(({ calendar }) => calendar);
    const places = riskFactors.map((riskFactor) => this.placeOf(riskFactor));
    if (markets.every((calendar) => calendar === markets[0])) {
      const { mean, covariance, quantile } = places[0].view.nextBarMoments();
      const entries = places.flatMap((i) => places.map((j) => covariance[i.asset * mean.length + j.asset]));
      return {
        mean: Float64Array.from(places, ({ asset }) => mean[asset]),
        covariance: Float64Array.from(entries),
        quantile,
      };
    }
    return {
      mean: Float64Array.from(places, ({ view, asset }) => view.typicalMoments().mean[asset]),
      covariance: this.covariance(riskFactors, (own) => this.volatility(own), OPTIMISER_MARGIN),
      quantile: -normal.quantile(this.tailProbability),
    };
  }

  /** The expected move, given the shocks, of each risk factor of which that can be told. */
  propagated(shocks: ReadonlyMap<string, number>, shocked: readonly RiskFactor[]): Map<string, number> {
    const movesIn = (view: ModelView): [string, number][] => {
      const covered = view.riskFactors.filter(({ calendar }) => calendar === view.calendar);
      if (covered.length === view.riskFactors.length && shocked.every(({ calendar }) => calendar === view.calendar))
        return [...propagatedMoves(shocks, covered, view.typicalMoments().covariance)];
      return covered.flatMap((target) => this.propagatedTo(target, shocks, shocked));
    };
    return new Map([...this.views.flatMap(movesIn), ...shocks]);
  }

  private propagatedTo(
    target: RiskFactor,
    shocks: ReadonlyMap<string, number>,
    shocked: readonly RiskFactor[],
  ): [string, number][] {
    if (shocks.has(target.symbol) || !this.covers(target)) return [];
    const all = [target, ...shocked];
    const isRelated = (a: RiskFactor, b: RiskFactor): boolean => a.calendar === b.calendar || !!this.between(a, b);
    if (!all.every((a) => all.every((b) => isRelated(a, b)))) return [];
    // Two markets' average bars are not alike, so a shock's size goes by the stretches of time that both have had.
    const volatilityOf = (own: RiskFactor): number =>
      own.calendar === target.calendar
        ? this.volatility(own)
        : this.volatility(target) * (this.between(target, own)?.ratio ?? 0);
    return [...propagatedMoves(shocks, all, this.covariance(all, volatilityOf, 1))].slice(0, 1);
  }

  private covariance(
    riskFactors: readonly RiskFactor[],
    volatilityOf: (riskFactor: RiskFactor) => number,
    margin: number,
  ): Float64Array {
    const [markets, volatilities] = [riskFactors.map(({ calendar }) => calendar), riskFactors.map(volatilityOf)];
    const measured = this.correlations(riskFactors);
    return timesBetweenMarkets(measured, markets, margin * soundMultiple(measured, markets, 1 / margin)).map(
      (entry, k) => entry * volatilities[Math.floor(k / markets.length)] * volatilities[k % markets.length],
    );
  }

  private correlation(a: RiskFactor, b: RiskFactor): number {
    if (a === b) return 1;
    if (a.calendar !== b.calendar) return this.between(a, b)?.correlation ?? 0;
    return this.covarianceWithin(a, b) / (this.volatility(a) * this.volatility(b));
  }

  /** With the size of the second's moves over the first's. */
  private between(a: RiskFactor, b: RiskFactor): { correlation: number; ratio: number } | undefined {
    const [pair, symbols] = [this.history.pairOf(a.calendar, b.calendar), [a.symbol, b.symbol]];
    if (pair.observations(symbols) < this.rowsNeeded) return undefined;
    const [first, second] = symbols.map(pair.sample(symbols, 1));
    const [ofFirst, ofSecond] = [first, second].map((series) => Math.sqrt(product(series, series)));
    if (ofFirst * ofSecond === 0) return undefined;
    return { correlation: product(first, second) / (ofFirst * ofSecond), ratio: ofSecond / ofFirst };
  }

  private covarianceWithin(a: RiskFactor, b: RiskFactor): number {
    const { view, asset } = this.placeOf(a);
    return view.typicalMoments().covariance[asset * view.riskFactors.length + this.placeOf(b).asset];
  }

  private placeOf(riskFactor: RiskFactor): { view: ModelView; asset: number } {
    const view = this.views.find(({ calendar }) => calendar === riskFactor.calendar);
    if (!view) throw new Error(`The model does not cover ${riskFactor.symbol}`);
    return { view, asset: view.factorIndex.placeOf(riskFactor) };
  }
}
