import type { Contract } from "../../instruments/contract.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { studentT } from "../../math/distributions/student-t.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { lossTails } from "../../math/tails/law-tails.js";
import type { Holding, Holdings } from "../../portfolio/holdings.js";
import { type LossModel, type LossSetting, MEASURES, type Measures } from "./loss-model.js";
import type { ProfitLaw } from "./profit-law.js";
import { worstLoss } from "./worst-loss.js";

const CAUTIOUS_LAW = studentT(4);

/** Adds, for each holding that the model does not cover, a cautious loss of its own with no credit for any hedge. */
export class WithProxies implements LossModel {
  private cautiousTails: readonly Tail[] | undefined;

  /** @param cautiousVolatility Over the horizon, of a risk factor's log return or price difference, erring on the high side. */
  constructor(
    private readonly covered: LossModel,
    private readonly cautiousVolatility: (riskFactor: RiskFactor) => number,
    private readonly setting: Pick<LossSetting, "factorIndex" | "tailProbabilities" | "untilMs">,
  ) {}

  tails(holdings: Holdings): Tail[] {
    if (this.setting.factorIndex.coversAll(holdings)) return this.covered.tails(holdings);
    const [known, unknown] = this.split(holdings);
    if (unknown.length === 0) return this.covered.tails(known);
    return this.covered.tails(known).map(({ quantile, mean }, level) => {
      const added = this.total(unknown, level);
      return { quantile: quantile + added.var, mean: mean + added.es };
    });
  }

  volatility(holdings: Holdings): number {
    const [known, unknown] = this.split(holdings);
    return this.covered.volatility(known) + this.total(unknown, 0).volatility;
  }

  /** A proxy is a bound on the loss, and has no law. */
  law(holdings: Holdings, spare?: Float64Array): ProfitLaw | undefined {
    const [known, unknown] = this.split(holdings);
    return unknown.length > 0 ? undefined : this.covered.law?.(known, spare);
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    const [known] = this.split(holdings);
    const marginals = this.covered.marginals(known, level);
    let next = 0;
    return holdings.map((holding) => (holding === known[next] ? marginals[next++] : this.marginal(holding, level)));
  }

  doubt(holdings: Holdings): string | undefined {
    return this.covered.doubt?.(this.split(holdings)[0]);
  }

  isProxy(contract: Contract): boolean {
    return !contract.isExpired && !this.setting.factorIndex.covers(contract);
  }

  /** Expired contracts have no risk, and are in neither part. */
  private split(holdings: Holdings): [known: Holdings, unknown: Holdings] {
    if (this.setting.factorIndex.coversAll(holdings)) return [holdings, []];
    const known: Holding[] = [];
    const unknown: Holding[] = [];
    for (const holding of holdings) {
      if (!holding.contract.isExpired)
        (this.setting.factorIndex.covers(holding.contract) ? known : unknown).push(holding);
    }
    return [known.length === holdings.length ? holdings : known, unknown];
  }

  private total(unknown: Holdings, level: number): Measures {
    const total = { volatility: 0, var: 0, es: 0 };
    for (const holding of unknown) {
      const marginal = this.marginal(holding, level);
      for (const measure of MEASURES) total[measure] += holding.quantity * marginal[measure];
    }
    return total;
  }

  private marginal({ contract, quantity }: Holding, level: number): Measures {
    if (contract.isExpired) return { volatility: 0, var: 0, es: 0 };
    const side = Math.sign(quantity);
    const profit = contract.revaluation(this.setting.untilMs);
    const lossWithin = (sigmas: number): number => {
      const extremes = contract.factors.map((riskFactor): [number, number] => {
        const reach = sigmas * this.cautiousVolatility(riskFactor);
        return [riskFactor.moveKind.toBoundedSimple(-reach), riskFactor.moveKind.toBoundedSimple(reach)];
      });
      return Math.max(
        0,
        worstLoss((moves) => -side * profit(moves), extremes),
      );
    };
    this.cautiousTails ??= lossTails(CAUTIOUS_LAW, this.setting.tailProbabilities);
    const { quantile, mean } = this.cautiousTails[level];
    return {
      volatility: side * lossWithin(1),
      var: side * lossWithin(quantile),
      es: side * Math.max(lossWithin(quantile), lossWithin(mean)),
    };
  }
}
