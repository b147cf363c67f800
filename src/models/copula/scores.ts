// A margin's residual z and the copula's score x have the same rank: F(z) = G(x), where F is the margin's skewed t and
// G the normal or a t of unit variance. Each side is worked out from its own tail, where small chances keep their digits.
import type { Distribution } from "../../math/distributions/distribution.js";
import { normal } from "../../math/distributions/normal.js";
import { skewedT } from "../../math/distributions/skewed-t.js";
import { studentT } from "../../math/distributions/student-t.js";
import { tabulate } from "../../math/tabulated.js";
import { capResidual } from "../joint/joint-filter.js";
import type { Shape } from "../volatility/innovations.js";

/** Rarer ranks count as this one, so that a jump has a finite score. */
const MIN_CHANCE = 1e-9;

/** @param nu Undefined for the normal copula. */
function scoreLaw(nu: number | undefined): Distribution {
  return nu === undefined ? normal : studentT(nu);
}

/** From a margin's residual to the standard normal score of its rank. */
export function toNormalScore({ nu, lambda }: Shape): (residual: number) => number {
  const [law, mirrored] = [skewedT(nu, lambda), skewedT(nu, -lambda)];
  return (residual) =>
    residual < 0
      ? normal.quantile(Math.max(law.cdf(residual), MIN_CHANCE))
      : -normal.quantile(Math.max(mirrored.cdf(-residual), MIN_CHANCE));
}

/** A table from the normal score to the copula's. */
export function scoreTable(nu: number | undefined): Float64Array {
  return sameRank(normal, scoreLaw(nu), scoreLaw(nu));
}

/** A table from the copula's score to a margin's residual. */
export function residualTable(copulaNu: number | undefined, { nu, lambda }: Shape): Float64Array {
  return sameRank(scoreLaw(copulaNu), skewedT(nu, lambda), skewedT(nu, -lambda));
}

/** @param from A symmetric law. */
function sameRank(from: Distribution, to: Distribution, mirrored: Distribution): Float64Array {
  return tabulate((x) => {
    const chance = Math.max(from.cdf(-Math.abs(x)), MIN_CHANCE);
    return capResidual(x < 0 ? to.quantile(chance) : -mirrored.quantile(chance));
  });
}
