import { normal } from "../../../src/math/distributions/normal.js";
import { Random } from "../../../src/math/sampling/random.js";

export const RULES = { window: 250, threshold: 100_000, idleCost: 0.1 };

/** Normal forecasts of a changing volatility, which the truth exceeds by the given factor. */
export function normalOutcomes(length, a, seed, understated = 1) {
  const random = new Random(seed);
  const [quantile, mean] = [-normal.quantile(a), -normal.tailMean(a)];
  return Array.from({ length }, (_, timeMs) => {
    const volatility = 2 + Math.sin(timeMs / 20);
    const z = understated * random.normal();
    const [valueAtRisk, es] = [volatility * quantile, volatility * mean];
    const pnl = volatility * z;
    return { timeMs, pnl, var: valueAtRisk, es, shortVar: valueAtRisk, shortEs: es, pit: normal.cdf(z), volatility };
  });
}
