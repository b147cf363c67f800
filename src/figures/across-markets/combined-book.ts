import { remembered } from "../../math/remembered.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { type Holdings, scaled } from "../../portfolio/holdings.js";
import type { Band, BandModel, Interval } from "../../risk/bands/band.js";
import { scaledLaw } from "../../risk/losses/book-losses.js";
import { type LossModel, MEASURES, type Measures } from "../../risk/losses/loss-model.js";
import type { ProfitLaw } from "../../risk/losses/profit-law.js";
import type { Dependence } from "./dependence.js";
import type { Legs, Part } from "./legs.js";

/** What a book holds in a market that is open during the horizon, and that market's forecast. */
export interface Leg {
  readonly parts: readonly Part[];
  readonly losses: LossModel;
  readonly bands: BandModel;
}

/** A measure of any holdings in one market. */
type Measure = (losses: LossModel, holdings: Holdings) => number;

/** The losses of one book, from those of its legs. Without their dependence, it gives no credit for any hedge. */
export class CombinedBook {
  private readonly knownTails = new Map<Holdings, Tail[]>();
  /** For a leg with options: outrights with its deltas, and the options with their deltas hedged. */
  private readonly curved: readonly ({ linear: Holdings; rest: Holdings } | undefined)[];
  /** What the options of shut markets lose with time. */
  private readonly decay: number;

  /** @param shut The parts whose markets have no bar in the horizon, which ends at `untilMs`. */
  constructor(
    private readonly holdings: Holdings,
    private readonly legs: readonly Leg[],
    private readonly shut: readonly Part[],
    private readonly dependence: Dependence | undefined,
    private readonly setting: { readonly splitter: Legs; readonly levels: number; readonly untilMs: number },
  ) {
    const { splitter, untilMs } = setting;
    this.decay = shut.reduce((total, { contract, quantity }) => total - quantity * contract.theta(untilMs), 0);
    this.curved = legs.map(({ parts }) => {
      const options = parts.filter(({ contract }) => !contract.isLinear);
      if (!dependence || options.length === 0) return undefined;
      return { linear: splitter.linearised(parts), rest: [...options, ...scaled(splitter.linearised(options), -1)] };
    });
  }

  tails(): Tail[] {
    return Array.from({ length: this.setting.levels }, (_, level) => {
      const measures = this.measuresAt(level);
      const quantile = this.total(measures.var) + this.decay;
      return { quantile, mean: Math.max(quantile, this.total(measures.es) + this.decay) };
    });
  }

  volatility(): number {
    return this.total(this.measuresAt(0).volatility);
  }

  marginals(level: number): Measures[] {
    const marginals = this.holdings.map(() => ({ volatility: 0, var: 0, es: 0 }));
    const add = ({ owner, perUnit }: Part, slopes: Measures): void => {
      for (const measure of MEASURES) marginals[owner][measure] += perUnit * slopes[measure];
    };
    for (const [m, { parts }] of this.legs.entries())
      for (const [i, slopes] of this.slopesOf(m, level).entries()) add(parts[i], slopes);
    for (const part of this.shut) {
      const decay = -part.contract.theta(this.setting.untilMs);
      add(part, { volatility: 0, var: decay, es: decay });
    }
    if (this.dependence) this.shareTheRest(marginals, level);
    return marginals;
  }

  /** That of the riskiest leg, stretched to the book's VaR. */
  law(spare?: Float64Array): ProfitLaw | undefined {
    const sizes = this.legs.map(({ losses, parts }) => this.tailsOf(losses, parts)[0].quantile);
    const size = Math.max(...sizes);
    if (!(size > 0)) return undefined;
    const { losses, parts } = this.legs[sizes.indexOf(size)];
    const law = losses.law?.(parts, spare);
    return law && scaledLaw(law, this.tails()[0].quantile / size);
  }

  /** As wide for its VaR as the legs' are for theirs, with their errors taken to go the same way. */
  bands(tails: readonly Tail[]): Band[] | undefined {
    const ofLegs = this.legs.flatMap(({ losses, parts, bands }) => {
      const own = this.tailsOf(losses, parts);
      return own[0].quantile === 0 ? [] : [{ tails: own, bands: bands(parts, own) }];
    });
    if (ofLegs.length === 0 || ofLegs.some(({ bands }) => !bands)) return undefined;
    return tails.map(({ quantile, mean }, level) => {
      const sizes = ofLegs.map((leg) => leg.tails[level]);
      const intervals = ofLegs.flatMap(({ bands }) => bands?.[level] ?? []);
      const ofEs = intervals.flatMap(({ es }) => es ?? []);
      const around = (figure: number, key: keyof Tail, own: readonly Interval[]): Interval => {
        const reach = (end: keyof Interval): number =>
          (Math.abs(figure) * Math.hypot(...own.map((interval, m) => interval[end] - sizes[m][key]))) /
          Math.hypot(...sizes.map((size) => size[key]));
        return { low: figure - reach("low"), high: figure + reach("high") };
      };
      const es = ofEs.length === intervals.length ? around(mean, "mean", ofEs) : undefined;
      return { ...around(quantile, "quantile", intervals), ...(es && { es }) };
    });
  }

  /** A correlation of deltas says nothing of gamma, whose loss is added in full. The legs' sum is a bound on it all. */
  private total(measure: Measure): number {
    const sum = this.legs.reduce((total, { losses, parts }) => total + measure(losses, parts), 0);
    if (!this.dependence) return sum;
    const curvature = this.curved.reduce(
      (total, own, m) => total + (own ? Math.max(0, measure(this.legs[m].losses, own.rest)) : 0),
      0,
    );
    return Math.min(sum, this.dependence.total(this.sizes(measure)) + curvature);
  }

  /** Of each leg's deltas, but no more than a bought option can lose. */
  private sizes(measure: Measure): number[] {
    return this.legs.map(({ losses, parts }, m) =>
      Math.max(0, Math.min(measure(losses, parts), measure(losses, this.curved[m]?.linear ?? parts))),
    );
  }

  private slopesOf(m: number, level: number): Measures[] {
    const { dependence } = this;
    const { losses, parts } = this.legs[m];
    if (!dependence) return losses.marginals(parts, level);
    const measures = this.measuresAt(level);
    const sizeSets = MEASURES.map((measure) => this.sizes(measures[measure]));
    return parts.map(({ contract }) => {
      const [volatility, ofVar, es] = dependence.slopes(m, contract, sizeSets);
      return { volatility, var: ofVar, es };
    });
  }

  /** What the deltas leave unexplained goes to the options by their time decay, which is the price of their gamma. */
  private shareTheRest(marginals: Record<keyof Measures, number>[], level: number): void {
    const { holdings, setting } = this;
    const { quantile, mean } = this.tails()[level];
    const whole = { volatility: this.volatility(), var: quantile, es: mean };
    const decays = holdings.map(({ contract, quantity }) => Math.abs(quantity * contract.theta(setting.untilMs)));
    for (const measure of MEASURES) {
      const shares = holdings.map(({ quantity }, i) => quantity * marginals[i][measure]);
      const rest = shares.reduce((left, share) => left - share, whole[measure]);
      const weights = decays.some((decay) => decay > 0) ? decays : shares.map(Math.abs);
      const total = weights.reduce((sum, weight) => sum + weight);
      for (const [i, weight] of weights.entries())
        if (weight > 0) marginals[i][measure] += (rest * weight) / total / holdings[i].quantity;
    }
  }

  private measuresAt(level: number): Record<keyof Measures, Measure> {
    return {
      volatility: (losses, holdings) => losses.volatility(holdings),
      var: (losses, holdings) => this.tailsOf(losses, holdings)[level].quantile,
      es: (losses, holdings) => this.tailsOf(losses, holdings)[level].mean,
    };
  }

  private tailsOf(losses: LossModel, holdings: Holdings): Tail[] {
    return remembered(this.knownTails, holdings, () => losses.tails(holdings));
  }
}
