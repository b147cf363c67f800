import { normal } from "../../math/distributions/normal.js";
import { skewedT } from "../../math/distributions/skewed-t.js";
import { studentT } from "../../math/distributions/student-t.js";
import { mean, meanSquare } from "../../math/moments.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";
import { lossTails } from "../../math/tails/law-tails.js";
import { scaledTails } from "../losses/book-losses.js";
import type { SeriesRisk } from "./series-model.js";

export function negated(values: Float64Array): Float64Array {
  return values.map((value) => -value);
}

/** Of equally likely profits. */
export function scenarioRisk(scenarios: Float64Array, probabilities: readonly number[]): SeriesRisk {
  const volatility = Math.sqrt(meanSquare(scenarios, mean(scenarios)));
  return {
    volatility,
    tails: upperTails(negated(scenarios), probabilities),
    law: () => ({ volatility, scenarios, shortTails: upperTails(scenarios, probabilities) }),
  };
}

/** Of a normal profit; with `nu` of a t, and with `lambda` too of a skewed one. */
export function closedFormRisk(
  { mean: centre, volatility, nu, lambda }: { mean: number; volatility: number; nu?: number; lambda?: number },
  probabilities: readonly number[],
): SeriesRisk {
  const tailsOf = (side: number): Tail[] => {
    const law = nu === undefined ? normal : lambda ? skewedT(nu, side * lambda) : studentT(nu);
    return scaledTails(lossTails(law, probabilities), volatility, -side * centre);
  };
  return {
    volatility,
    tails: tailsOf(1),
    law: () => ({ volatility, shortTails: tailsOf(-1), closedForm: { mean: centre, nu, lambda } }),
  };
}
