import { studentT } from "../../math/distributions/student-t.js";
import { goldenSection } from "../../math/optimise/golden-section.js";
import { MAX_NU, MIN_NU_GIVEN_VARIANCE } from "../volatility/innovations.js";

/** The likeliest degrees of freedom of residuals whose mean is 0 and whose variance is 1. */
export function fitNu(residuals: readonly number[]): number {
  const cost = (inverse: number): number => {
    const law = studentT(1 / inverse);
    return residuals.reduce((total, residual) => total - law.logPdf(residual), 0);
  };
  return 1 / goldenSection(cost, 1 / MAX_NU, 1 / MIN_NU_GIVEN_VARIANCE, 1e-5);
}
