import { normal } from "../../math/distributions/normal.js";
import { chiSquareTest, type Finding, judge, NO_VIOLATIONS, notTestable } from "../finding.js";

const LAGS = 5;
const MIN_OUTCOMES = 20;

/** Of H − a/2, where H = max(a − u, 0) / a is how deep into the tail the outcome fell. */
export interface Depths {
  count: number;
  inTail: number;
  sum: number;
  /** With itself at lags 0 to 5. */
  readonly products: number[];
  readonly recent: number[];
}

export function emptyDepths(): Depths {
  const zeros = (): number[] => Array.from({ length: LAGS + 1 }, () => 0);
  return { count: 0, inTail: 0, sum: 0, products: zeros(), recent: zeros() };
}

export function addToDepths(depths: Depths, pit: number, a: number): void {
  const centred = Math.max(a - pit, 0) / a - a / 2;
  depths.count++;
  depths.sum += centred;
  if (pit < a) depths.inTail++;
  for (let lag = LAGS; lag >= 0; lag--) {
    depths.recent[lag] = lag === 0 ? centred : depths.recent[lag - 1];
    depths.products[lag] += centred * depths.recent[lag];
  }
}

export function duEscanciano({ count, sum }: Depths, a: number): Finding {
  if (count < MIN_OUTCOMES) return notTestable(`it needs ${MIN_OUTCOMES} outcomes`);
  const statistic = sum / Math.sqrt(count * a * (1 / 3 - a / 4));
  return judge(
    { statistic, pValue: 2 * normal.cdf(-Math.abs(statistic)) },
    `the ES is too ${statistic > 0 ? "low" : "high"}`,
  );
}

/** Box and Pierce's statistic on the first five autocorrelations. */
export function duEscancianoIndependence({ count, inTail, products }: Depths): Finding {
  if (count < MIN_OUTCOMES) return notTestable(`it needs ${MIN_OUTCOMES} outcomes`);
  if (inTail === 0) return notTestable(NO_VIOLATIONS);
  const [variance, ...covariances] = products.map((product, lag) => product / (count - lag));
  const statistic = count * covariances.reduce((sum, covariance) => sum + (covariance / variance) ** 2, 0);
  return judge(chiSquareTest(statistic, LAGS), "losses in the tail cluster");
}
