import { kupiec } from "../../src/backtest/kupiec.js";
import { trafficLight, ZONES } from "../../src/backtest/var/traffic-light.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { MetricRegistry } from "./registry.js";
import { labelsOf } from "./risk-metrics.js";

const SERIES = ["portfolio", "model", "confidence", "horizon"] as const;

/** Only what running counts give at once. The other tests are in the API. */
export function addBacktestMetrics(registry: MetricRegistry, instance: Instance): void {
  const ofBacktests = registry.table(
    () => instance.engines.flatMap((engine) => engine.backtestCounts()),
    ({ key }) => labelsOf(key),
  );
  ofBacktests(
    "var_observations_total",
    "Forecasts whose outcome is known.",
    ({ sinceStart }) => sinceStart.observations,
  );
  ofBacktests(
    "var_violations_total",
    "Losses beyond the VaR that was forecast for them.",
    ({ sinceStart }) => sinceStart.violations,
  );
  ofBacktests("var_unscored_total", "Forecasts whose horizon ended without a price.", ({ unscored }) => unscored);
  ofBacktests(
    "kupiec_p_value",
    "The p-value of Kupiec's test of the violation rate. Not for alerting: it dips by chance if watched for long.",
    ({ sinceStart }) => kupiec(sinceStart.observations, sinceStart.violations, sinceStart.tailProbability).pValue,
  );
  ofBacktests(
    "traffic_light",
    "The Basel zone of the rolling window: 0 green, 1 yellow, 2 red. Absent while the sample is too short.",
    ({ inWindow }) => {
      const { zone } = trafficLight(inWindow.observations, inWindow.violations, inWindow.tailProbability);
      return zone && ZONES.indexOf(zone);
    },
  );
  ofBacktests(
    "var_log_wealth",
    "The e-process's log evidence that the VaR is too low. Above 3 it is significant at 5%.",
    ({ logWealth }) => logWealth,
  );
  ofBacktests(
    "model_alarm_ratio",
    "The higher of the VaR and ES detectors over its threshold, and 1 for as long as an alarm stands.",
    ({ alarmRatio }) => alarmRatio,
  );
  ofBacktests(
    "model_caution_ratio",
    "The detector of a VaR that is far too high over its threshold, and 1 for as long as its alarm stands.",
    ({ cautionRatio }) => cautionRatio,
  );
  registry.series(
    "model_rank",
    "A model's place by FZ0 score on the outcomes that all forecast; 1 is best.",
    SERIES,
    (put) => {
      for (const { portfolio, confidence, horizon, models } of instance.engines.flatMap((engine) => engine.rankings()))
        for (const { model, rank } of models) put({ portfolio, model, confidence, horizon }, rank);
    },
  );
}
