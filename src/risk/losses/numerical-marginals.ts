import type { Holdings } from "../../portfolio/holdings.js";
import { MEASURES, type Measures } from "./loss-model.js";

/** Of a holding's quantity. */
const BUMP = 1e-4;

/** By central differences, whose error is spread over the holdings so that the components add up exactly. */
export function numericalMarginals(holdings: Holdings, measuresOf: (holdings: Holdings) => Measures): Measures[] {
  const slopes = holdings.map(({ contract, quantity }, i) => {
    const [below, above] = [1 - BUMP, 1 + BUMP].map((factor) =>
      measuresOf(holdings.with(i, { contract, quantity: quantity * factor })),
    );
    const slope = (measure: keyof Measures): number => (above[measure] - below[measure]) / (2 * BUMP * quantity);
    return { volatility: slope("volatility"), var: slope("var"), es: slope("es") };
  });
  const whole = measuresOf(holdings);
  for (const measure of MEASURES) {
    const error = holdings.reduce((rest, { quantity }, i) => rest - quantity * slopes[i][measure], whole[measure]);
    for (const [i, { quantity }] of holdings.entries()) slopes[i][measure] += error / holdings.length / quantity;
  }
  return slopes;
}
