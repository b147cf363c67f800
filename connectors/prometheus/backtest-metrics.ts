import { kupiec } from "../../src/backtest/kupiec.js";
import type { RunningBacktest } from "../../src/backtest/running-backtest.js";
import { detectorOf } from "../../src/backtest/sequential.js";
import { trafficLight, ZONES } from "../../src/backtest/var/traffic-light.js";
import { rankings } from "../../src/engine/queries/figures.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { AddColumn, MetricRegistry } from "./registry.js";
import { labelsOf } from "./risk-metrics.js";

const SERIES = ["portfolio", "model", "confidence", "horizon"] as const;

/** Only what running counts give at once. The other tests are in the API. */
export function addBacktestMetrics(registry: MetricRegistry, instance: Instance): void {
  const ofSeries = registry.table(
    () =>
      instance.engines
        .flatMap(({ parts }) => parts.allSeries)
        .flatMap(({ keys, backtests }) => keys.map((key, level) => ({ key, backtest: backtests[level] }))),
    ({ key }) => labelsOf(key),
  );
  const ofBacktests: AddColumn<RunningBacktest> = (name, help, read) =>
    ofSeries(name, help, ({ backtest }) => read(backtest));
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
  ofBacktests("var_unscored_total", "Forecasts whose horizon ended without a price.", ({ state }) => state.unscored);
  ofBacktests(
    "kupiec_p_value",
    "The p-value of Kupiec's test of the violation rate. Not for alerting: it dips by chance if watched for long.",
    ({ sinceStart, tailProbability }) => kupiec(sinceStart.observations, sinceStart.violations, tailProbability).pValue,
  );
  ofBacktests(
    "traffic_light",
    "The Basel zone of the rolling window: 0 green, 1 yellow, 2 red. Absent while the sample is too short.",
    ({ inWindow, tailProbability }) => {
      const { zone } = trafficLight(inWindow.observations, inWindow.violations, tailProbability);
      return zone && ZONES.indexOf(zone);
    },
  );
  ofBacktests(
    "var_log_wealth",
    "The e-process's log evidence that the VaR is too low. Above 3 it is significant at 5%.",
    ({ state }) => (state.var.bets > 0 ? state.var.logWealth : undefined),
  );
  ofBacktests(
    "model_alarm_ratio",
    "The higher of the VaR and ES detectors over its threshold, and 1 for as long as an alarm stands.",
    ({ state, rules, isAlarmed }) => {
      if (state.var.bets === 0) return undefined;
      return isAlarmed ? 1 : Math.max(detectorOf(state.var), detectorOf(state.es)) / rules.threshold;
    },
  );
  registry.series(
    "model_rank",
    "A model's place by FZ0 score on the outcomes that all forecast; 1 is best.",
    SERIES,
    (put) => {
      for (const { portfolio, confidence, horizon, models } of instance.engines.flatMap((engine) => rankings(engine)))
        for (const { model, rank } of models) put({ portfolio, model, confidence, horizon }, rank);
    },
  );
}
