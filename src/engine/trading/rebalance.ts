import type { JointMoments } from "../../figures/across-markets/joint-moments.js";
import type { Books } from "../../portfolio/books.js";
import type { Contracts, Positions } from "../../portfolio/contracts.js";
import { optimalWeights } from "../../risk/optimal-weights.js";

/** Restores the weights of every book that follows a rule, at the latest prices. */
export function rebalance(books: Books, contracts: Contracts, official: JointMoments): void {
  for (const book of books.all) {
    const { composition } = book;
    if (composition.kind === "units") continue;
    const weights =
      composition.kind === "weights"
        ? composition.weights
        : optimise(composition.symbols, composition.kind === "min-var", contracts, official);
    books.balance(book, composition.capital, weights);
  }
}

/** Over the symbols that the official model covers, for the next bar; equal weights until it covers any. */
function optimise(
  symbols: readonly string[],
  minimisesVar: boolean,
  contracts: Contracts,
  official: JointMoments,
): Positions {
  const covered = symbols.filter((symbol) => contracts.get(symbol).factors.every((factor) => official.covers(factor)));
  if (covered.length === 0) return symbols.map((symbol) => [symbol, 1 / symbols.length]);
  // The config admits only outrights in the books' currency, so each symbol is one risk factor.
  const riskFactors = covered.flatMap((symbol) => contracts.get(symbol).factors);
  const { quantile, ...moments } = official.toOptimise(riskFactors);
  const weights = optimalWeights(moments, minimisesVar ? quantile : undefined);
  return covered.map((symbol, i) => [symbol, weights[i]]);
}
