import type { Distribution } from "./distribution.js";
import { studentT, tLogPeak, tLogPeakSlope, tPartialMean } from "./student-t.js";

/** Hansen's a and b: b·X + a is a unit t whose halves are stretched by 1 − lambda and 1 + lambda. */
export function skewedTConstants(nu: number, lambda: number): { a: number; b: number } {
  const a = (4 * lambda * Math.exp(tLogPeak(nu, 1)) * (nu - 2)) / (nu - 1);
  return { a, b: Math.sqrt(1 + 3 * lambda * lambda - a * a) };
}

/** Those constants with their derivatives. */
export function skewedTSlopes(
  nu: number,
  lambda: number,
): Record<"a" | "b" | "aByNu" | "bByNu" | "aByLambda" | "bByLambda", number> {
  const { a, b } = skewedTConstants(nu, lambda);
  const aByNu = a * (tLogPeakSlope(nu, 1) + 1 / (nu - 2) - 1 / (nu - 1));
  const aByLambda = skewedTConstants(nu, 1).a;
  return { a, b, aByNu, aByLambda, bByNu: (-a * aByNu) / b, bByLambda: (3 * lambda - a * aByLambda) / b };
}

/** E[X²·1(X < 0)]: the share of the variance that comes from falls. */
export function fallShare(nu: number, lambda: number): number {
  if (lambda === 0) return 0.5;
  if (lambda > 0) return 1 - fallShare(nu, -lambda);
  // Zero lies in the stretched left half, where X = left·(U − edge) / b for a unit t, U.
  const { a, b } = skewedTConstants(nu, lambda);
  const left = 1 - lambda;
  const edge = a / left;
  const [chance, partialMean] = [studentT(nu).cdf(edge), tPartialMean(nu, edge)];
  const partialSquare = chance + (edge * partialMean * (nu - 1)) / (nu - 2);
  return (left ** 3 * (partialSquare - 2 * edge * partialMean + edge * edge * chance)) / b ** 2;
}

/** Hansen's (1994) skewed t. A negative `lambda` lengthens the left tail. */
export function skewedT(nu: number, lambda: number): Distribution {
  if (!(Math.abs(lambda) < 1)) throw new RangeError(`The skew lambda lies between -1 and 1, not at ${lambda}`);
  const t = studentT(nu);
  const { a, b } = skewedTConstants(nu, lambda);
  const left = 1 - lambda;
  const right = 1 + lambda;
  const stretch = (side: number): number => (side < 0 ? left : right);
  const toUnitT = (x: number): number => (b * x + a) / stretch(b * x + a);
  const unitQuantile = (probability: number): number =>
    probability < left / 2 ? t.quantile(probability / left) : -t.quantile((1 - probability) / right);
  return {
    logPdf: (x) => Math.log(b) + t.logPdf(toUnitT(x)),
    cdf(x) {
      const u = toUnitT(x);
      return u < 0 ? left * t.cdf(u) : 1 - right * t.cdf(-u);
    },
    quantile(probability) {
      const u = unitQuantile(probability);
      return (stretch(u) * u - a) / b;
    },
    tailMean(probability) {
      const u = unitQuantile(probability);
      // Above the mode: the whole mean, a, less the part beyond u.
      const partialMean = stretch(u) ** 2 * tPartialMean(nu, u) + (u < 0 ? 0 : a);
      return (partialMean / probability - a) / b;
    },
  };
}
