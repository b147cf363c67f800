import type { Distribution } from "../distributions/distribution.js";
import type { Tail } from "./empirical-tail.js";

/** The upper tails of the loss, where the profit has the given law. */
export function lossTails(law: Distribution, probabilities: readonly number[]): Tail[] {
  return probabilities.map((probability) => ({
    quantile: -law.quantile(probability),
    mean: -law.tailMean(probability),
  }));
}
