import { chiSquareSurvival } from "../math/distributions/chi-square.js";

export const RESULTS = ["rejected", "not rejected", "not testable", "not computed"] as const;

/** What one test says. A figure that is undefined on the sample is absent. */
export interface Finding {
  readonly result: (typeof RESULTS)[number];
  /** The result or its reason, in plain words. */
  readonly verdict: string;
  readonly statistic?: number;
  readonly pValue?: number;
  readonly degreesOfFreedom?: number;
}

export interface TestResult {
  readonly statistic: number;
  readonly pValue: number;
  readonly degreesOfFreedom?: number;
}

const SIGNIFICANCE = 0.05;

export const NO_OUTCOMES = "there are no outcomes yet";
export const NO_VIOLATIONS = "there are no violations";
export const NO_ES = "no forecast has a positive ES";

export function notTestable(reason: string): Finding {
  return { result: "not testable", verdict: `Not testable: ${reason}` };
}

/** @param fault What is wrong if the test rejects, as a clause. */
export function judge(test: TestResult, fault: string): Finding {
  if (!Number.isFinite(test.statistic + test.pValue)) return notTestable("the statistic is not a finite number");
  return test.pValue < SIGNIFICANCE
    ? { result: "rejected", verdict: `Rejected: ${fault}`, ...test }
    : { result: "not rejected", verdict: `No evidence that ${fault}`, ...test };
}

export function chiSquareTest(value: number, degreesOfFreedom: number): TestResult {
  const statistic = Math.max(0, value);
  return { statistic, pValue: chiSquareSurvival(statistic, degreesOfFreedom), degreesOfFreedom };
}

/** A joint test of which one half is undefined can still reject, but it cannot clear the model. */
export function unlessRejected(finding: Finding, reason: string): Finding {
  return finding.result === "rejected" ? finding : { ...finding, ...notTestable(reason) };
}
