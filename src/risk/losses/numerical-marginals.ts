import { grossOf, type Holdings } from "../../portfolio/holdings.js";
import { MEASURES, type Measures } from "./loss-model.js";

/** Of a holding's quantity, or where that is zero, of as many units as would match the whole book. */
const BUMP = 1e-4;
const [SHORTENING, MOST_SHORTENINGS] = [16, 3];
/** The most that the changes on both sides may differ by: a share of their sum, and of the measure for rounding. */
const [MOST_BEND, ROUNDING] = [0.01, 1e-10];

export function numericalMarginals(holdings: Holdings, measuresOf: (holdings: Holdings) => Measures): Measures[] {
  return marginalsByChanges(holdings, measuresOf(holdings), (i, change) =>
    measuresOf(holdings.with(i, { ...holdings[i], quantity: holdings[i].quantity + change })),
  );
}

/**
 * By central differences, whose error is spread over the holdings so that the components add up exactly.
 * @param measuresAfter Those of the book once the quantity of one holding has changed by so much.
 * @param hasJumps Whether those may jump, as where two scenarios swap ranks. A step across a jump is then shortened.
 */
export function marginalsByChanges(
  holdings: Holdings,
  whole: Measures,
  measuresAfter: (holding: number, change: number) => Measures,
  hasJumps: boolean = false,
): Measures[] {
  const centre = hasJumps && holdings.length > 0 ? measuresAfter(0, 0) : undefined;
  const gross = grossOf(holdings);
  const slopes = holdings.map(({ contract, quantity }, i) => {
    let step = BUMP * (quantity || gross / grossOf([{ contract, quantity: 1 }]));
    const around = (): Measures[] => [-step, step].map((change) => measuresAfter(i, change));
    let [below, above] = around();
    for (let tries = 0; centre && tries < MOST_SHORTENINGS && !isStraight(below, centre, above); tries++) {
      step /= SHORTENING;
      [below, above] = around();
    }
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

function isStraight(below: Measures, centre: Measures, above: Measures): boolean {
  return MEASURES.every((measure) => {
    const [down, up] = [centre[measure] - below[measure], above[measure] - centre[measure]];
    return Math.abs(up - down) <= MOST_BEND * Math.abs(up + down) + ROUNDING * Math.abs(centre[measure]);
  });
}
