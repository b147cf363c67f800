import { grossOf, type Holdings } from "../../portfolio/holdings.js";
import { MEASURES, type Measures } from "./loss-model.js";

/** Of a holding's quantity, or where that is zero, of as many units as would match the whole book. */
const BUMP = 1e-4;

export function numericalMarginals(holdings: Holdings, measuresOf: (holdings: Holdings) => Measures): Measures[] {
  return marginalsByChanges(holdings, measuresOf(holdings), (i, change) =>
    measuresOf(holdings.with(i, { ...holdings[i], quantity: holdings[i].quantity + change })),
  );
}

/**
 * By central differences, whose error is spread over the holdings so that the components add up exactly.
 * @param measuresAfter Those of the book once the quantity of one holding has changed by so much.
 */
export function marginalsByChanges(
  holdings: Holdings,
  whole: Measures,
  measuresAfter: (holding: number, change: number) => Measures,
): Measures[] {
  const slopes = holdings.map(({ contract, quantity }, i) => {
    const step = BUMP * (quantity || grossOf(holdings) / grossOf([{ contract, quantity: 1 }]));
    const [below, above] = [-step, step].map((change) => measuresAfter(i, change));
    const slope = (measure: keyof Measures): number => (above[measure] - below[measure]) / (2 * step);
    return { volatility: slope("volatility"), var: slope("var"), es: slope("es") };
  });
  const held = [...holdings.keys()].filter((i) => holdings[i].quantity !== 0);
  for (const measure of MEASURES) {
    const error = holdings.reduce((rest, { quantity }, i) => rest - quantity * slopes[i][measure], whole[measure]);
    for (const i of held) slopes[i][measure] += error / held.length / holdings[i].quantity;
  }
  return slopes;
}
