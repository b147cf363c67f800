import { chiSquareTest, type Finding, judge, notTestable } from "../finding.js";

const MIN_GAPS = 3;

/** Of the gaps between violations, counted in outcomes. */
export interface Gaps {
  count: number;
  sum: number;
  squares: number;
  sinceViolation: number | undefined;
}

export function emptyGaps(): Gaps {
  return { count: 0, sum: 0, squares: 0, sinceViolation: undefined };
}

export function addToGaps(gaps: Gaps, isViolation: boolean): void {
  if (gaps.sinceViolation !== undefined) gaps.sinceViolation++;
  if (!isViolation) return;
  if (gaps.sinceViolation !== undefined) {
    gaps.count++;
    gaps.sum += gaps.sinceViolation;
    gaps.squares += gaps.sinceViolation ** 2;
  }
  gaps.sinceViolation = 0;
}

/**
 * Under a correct model a gap d is geometric, so that law's first two orthonormal polynomials have mean zero:
 * (1 − a·d) / √(1 − a) and (a²d² − a(4 − a)·d + 2) / (2(1 − a)). A continuous law would be biased on whole bars.
 */
export function duration({ count, sum, squares }: Gaps, a: number): Finding {
  if (count < MIN_GAPS) return notTestable(`it needs ${MIN_GAPS + 1} violations`);
  const first = (count - a * sum) / Math.sqrt(1 - a);
  const second = (a * a * squares - a * (4 - a) * sum + 2 * count) / (2 * (1 - a));
  return judge(chiSquareTest((first ** 2 + second ** 2) / count, 2), "the gaps between violations are not as promised");
}
