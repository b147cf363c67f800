import { normal } from "../../math/distributions/normal.js";
import { sum } from "../../math/moments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { type BandModel, type Interval, widened } from "../bands/band.js";
import type { LossModel, Measures } from "../losses/loss-model.js";
import { numericalMarginals } from "../losses/numerical-marginals.js";
import type { ProfitLaw } from "../losses/profit-law.js";
import { ScaledLosses } from "../losses/scaled-losses.js";
import type { Lag, Lags } from "./lead-lag.js";

/** A factor this far from 1 that cannot be applied shows in the status. */
const MATERIAL = 0.1;
const LAG = "its prices lead and lag each other, as closes in different time zones do";

/** Losses over several bars that were added up as if uncorrelated, scaled to what each book's lead and lag make of them. */
export class LaggedLosses implements LossModel {
  /** @param hasLaggedMean Whether the model foresees some of the lag already, so that a factor would count that twice. */
  constructor(
    private readonly plain: LossModel,
    private readonly lags: Lags,
    private readonly hasLaggedMean: boolean,
  ) {}

  tails(holdings: Holdings): Tail[] {
    return this.scaledFor(holdings).tails(holdings);
  }

  volatility(holdings: Holdings): number {
    return this.scaledFor(holdings).volatility(holdings);
  }

  law(holdings: Holdings, spare?: Float64Array): ProfitLaw | undefined {
    return this.scaledFor(holdings).law?.(holdings, spare);
  }

  /** Of the factor times the plain measures' tangent, which has the same slopes and is far cheaper. */
  marginals(holdings: Holdings, level: number): Measures[] {
    const [plain, lag] = [this.plain.marginals(holdings, level), this.applied(holdings)];
    if (!lag) return plain;
    const factorOf = this.lags.factorsNear(holdings, lag);
    return numericalMarginals(holdings, (changed) => {
      const factor = factorOf(changed);
      const total = (measure: keyof Measures): number =>
        factor * sum(changed.map(({ quantity }, i) => quantity * plain[i][measure]));
      return { volatility: total("volatility"), var: total("var"), es: total("es") };
    });
  }

  doubt(holdings: Holdings): string | undefined {
    return this.plain.doubt?.(holdings) ?? this.whyLeftOut(holdings);
  }

  /** The plain losses' bands, scaled alike and widened by the factor's own error. */
  bands(plain: BandModel, confidence: number): BandModel {
    const z = normal.quantile((1 + confidence) / 2);
    return (holdings, tails) => {
      const lag = this.applied(holdings);
      if (!lag) return plain(holdings, tails);
      const scaled = ({ low, high }: Interval): Interval => ({ low: lag.factor * low, high: lag.factor * high });
      return plain(holdings, this.plain.tails(holdings))?.map((band, level) =>
        widened({ ...scaled(band), es: band.es && scaled(band.es) }, tails[level], z * lag.error),
      );
    };
  }

  private scaledFor(holdings: Holdings): LossModel {
    const lag = this.applied(holdings);
    return lag ? new ScaledLosses(this.plain, lag.factor) : this.plain;
  }

  /** The factor is that of the deltas' profit, and says nothing of gamma's. */
  private applied(holdings: Holdings): Lag | undefined {
    return this.hasLaggedMean || !isLinear(holdings) ? undefined : this.lags.of(holdings);
  }

  private whyLeftOut(holdings: Holdings): string | undefined {
    const lag = this.lags.of(holdings);
    if (!lag || this.applied(holdings) || Math.abs(lag.factor - 1) < MATERIAL) return undefined;
    return this.hasLaggedMean
      ? `${LAG}, which an autoregressive mean catches only in part: use mean: zero`
      : `${LAG}, which this method leaves out for a book with options: use method blend`;
  }
}

function isLinear(holdings: Holdings): boolean {
  return holdings.every(({ contract }) => contract.isLinear);
}
