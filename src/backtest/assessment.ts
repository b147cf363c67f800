import { acerbiSzekely } from "./es/acerbi-szekely.js";
import { duEscanciano, duEscancianoIndependence } from "./es/du-escanciano.js";
import { type EsErrors, esErrors } from "./es/errors.js";
import { mcNeilFrey } from "./es/mcneil-frey.js";
import { type Finding, NO_OUTCOMES, notTestable } from "./finding.js";
import { kupiec } from "./kupiec.js";
import { type Observation, shortSideOf } from "./observation.js";
import type { SampleSums } from "./sample-sums.js";
import { type Scores, scoresOf } from "./tail-sums.js";
import type { TestName } from "./test-names.js";
import { berkowitz, berkowitzTail } from "./var/berkowitz.js";
import { conditionalCoverage, independence } from "./var/christoffersen.js";
import { duration } from "./var/duration.js";
import { dynamicQuantile } from "./var/dynamic-quantile.js";
import { type LevelCount, pearson } from "./var/pearson.js";
import { coverageBySlot, type SlotCoverage, timeOfDay } from "./var/time-of-day.js";
import { type TrafficLight, trafficLight } from "./var/traffic-light.js";

interface Side<Name extends TestName> {
  readonly observations: number;
  readonly violations: number;
  readonly expectedViolations: number;
  readonly tests: Readonly<Record<Name, Finding>>;
  readonly scores: Scores;
  readonly esErrors: EsErrors;
}

/** Every test and score of one run of outcomes. */
export interface Assessment extends Side<TestName> {
  readonly trafficLight: TrafficLight;
  readonly byTimeOfDay: readonly SlotCoverage[];
  /** The same positions with their signs reversed. */
  readonly short: Side<"kupiec" | "mcNeilFrey">;
}

export interface AssessmentSetting {
  readonly tailProbability: number;
  /** Of a unit of unused VaR over one horizon. */
  readonly idleCost: number;
  /** The counts of the same forecasts at every confidence. */
  readonly levels: readonly LevelCount[];
  /** The most violations to draw for simulated p-values, or 0 for none. */
  readonly effort: number;
}

/** @param outcomes All those in the sums, if they are still known. */
export function assess(sums: SampleSums, setting: AssessmentSetting, outcomes?: readonly Observation[]): Assessment {
  const { tailProbability: a, idleCost, levels, effort } = setting;
  const { long, short, transitions, normalScores, depths } = sums;
  const { observations, violations } = long;
  const coverage = kupiec(observations, violations, a);
  const byTimeOfDay = coverageBySlot(sums.slots, a);
  const { z1, z2 } = acerbiSzekely(long, a, outcomes, effort);
  const ofCdf = (finding: Finding): Finding => {
    if (depths.count === observations) return finding;
    if (depths.count === 0) return notTestable("the forecasts have no CDF");
    return { ...finding, verdict: `${finding.verdict} (on the ${depths.count} forecasts that have a CDF)` };
  };
  const noShortSide = short.observations === 0 && notTestable(observations ? "there is no short VaR" : NO_OUTCOMES);
  return {
    observations,
    violations,
    expectedViolations: observations * a,
    tests: {
      kupiec: coverage,
      independence: independence(transitions),
      conditionalCoverage: conditionalCoverage(transitions, coverage),
      dynamicQuantile: dynamicQuantile(sums.regression, a),
      duration: duration(sums.gaps, a),
      pearson: pearson(levels, observations),
      timeOfDay: timeOfDay(byTimeOfDay),
      berkowitz: ofCdf(berkowitz(normalScores)),
      berkowitzTail: ofCdf(berkowitzTail(normalScores)),
      acerbiSzekelyZ1: z1,
      acerbiSzekelyZ2: z2,
      mcNeilFrey: mcNeilFrey(long),
      duEscanciano: ofCdf(duEscanciano(depths, a)),
      duEscancianoIndependence: ofCdf(duEscancianoIndependence(depths)),
    },
    trafficLight: trafficLight(observations, violations, a),
    byTimeOfDay,
    scores: scoresOf(long, a, idleCost),
    esErrors: esErrors(long, a, outcomes),
    short: {
      observations: short.observations,
      violations: short.violations,
      expectedViolations: short.observations * a,
      tests: {
        kupiec: noShortSide || kupiec(short.observations, short.violations, a),
        mcNeilFrey: noShortSide || mcNeilFrey(short),
      },
      scores: scoresOf(short, a, idleCost),
      esErrors: esErrors(
        short,
        a,
        outcomes?.flatMap((outcome) => shortSideOf(outcome) ?? []),
      ),
    },
  };
}
