import { binomialCdf } from "../../math/distributions/binomial.js";
import { notTestable } from "../finding.js";

export const ZONES = ["green", "yellow", "red"] as const;

export interface TrafficLight {
  readonly zone?: (typeof ZONES)[number];
  /** Of this many violations or fewer, under a correct model. */
  readonly cumulativeProbability?: number;
  readonly verdict: string;
}

/** As in Basel's 250 days at 99%. */
const MIN_EXPECTED_VIOLATIONS = 2.5;

const VERDICTS = {
  green: "Green: no more violations than chance explains",
  yellow: "Yellow: more violations than chance usually gives",
  red: "Red: far more violations than chance gives",
};

export function trafficLight(observations: number, violations: number, tailProbability: number): TrafficLight {
  const needed = Math.ceil(MIN_EXPECTED_VIOLATIONS / tailProbability);
  if (observations < needed) return { verdict: notTestable(`the traffic light needs ${needed} outcomes`).verdict };
  const cumulativeProbability = binomialCdf(violations, observations, tailProbability);
  const zone = cumulativeProbability < 0.95 ? "green" : cumulativeProbability < 0.9999 ? "yellow" : "red";
  return { zone, cumulativeProbability, verdict: VERDICTS[zone] };
}
