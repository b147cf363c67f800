import type { Contract } from "../../instruments/contract.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { scaledLaw, scaledTails } from "./book-losses.js";
import type { LossModel, Measures } from "./loss-model.js";
import type { ProfitLaw } from "./profit-law.js";

/** Another model's losses, times a factor. */
export class ScaledLosses implements LossModel {
  constructor(
    private readonly losses: LossModel,
    private readonly factor: number,
  ) {}

  tails(holdings: Holdings): Tail[] {
    return scaledTails(this.losses.tails(holdings), this.factor);
  }

  volatility(holdings: Holdings): number {
    return this.factor * this.losses.volatility(holdings);
  }

  marginals(holdings: Holdings, level: number): Measures[] {
    const { factor } = this;
    return this.losses
      .marginals(holdings, level)
      .map((own) => ({ volatility: factor * own.volatility, var: factor * own.var, es: factor * own.es }));
  }

  law(holdings: Holdings, spare?: Float64Array): ProfitLaw | undefined {
    const law = this.losses.law?.(holdings, spare);
    return law && scaledLaw(law, this.factor);
  }

  doubt(holdings: Holdings): string | undefined {
    return this.losses.doubt?.(holdings);
  }

  isProxy(contract: Contract): boolean {
    return this.losses.isProxy?.(contract) ?? false;
  }
}
