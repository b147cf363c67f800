import betainc from "@stdlib/math-base-special-betainc";

/** P(X ≤ count). */
export function binomialCdf(count: number, trials: number, probability: number): number {
  return count >= trials ? 1 : betainc(probability, count + 1, trials - count, true, true);
}

/** P(X ≥ count), from the upper tail itself. */
export function binomialAtLeast(count: number, trials: number, probability: number): number {
  return count <= 0 ? 1 : betainc(probability, count, trials - count + 1, true, false);
}
