import { normal } from "../../math/distributions/normal.js";
import { varianceOf } from "../../math/running-mean.js";
import { type Finding, judge, NO_ES, notTestable } from "../finding.js";
import type { TailSums } from "../tail-sums.js";

const MIN_VIOLATIONS = 5;

/** The one-sided test that L − ES has mean zero on violations, in volatilities if every one of them has that. */
export function mcNeilFrey({ withEs, residuals, scaledResiduals }: TailSums): Finding {
  if (withEs === 0) return notTestable(NO_ES);
  if (residuals.count < MIN_VIOLATIONS) return notTestable(`it needs ${MIN_VIOLATIONS} violations`);
  const used = scaledResiduals.count === residuals.count ? scaledResiduals : residuals;
  if (varianceOf(used) === 0) return notTestable("every violation misses its ES by the same amount");
  const statistic = used.mean / Math.sqrt(varianceOf(used) / used.count);
  return judge({ statistic, pValue: normal.cdf(-statistic) }, "losses beyond the VaR exceed the ES");
}
