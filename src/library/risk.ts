import { misreadForecast } from "../backtest/misread-forecast.js";
import type { BacktestReport } from "../backtest/running-backtest.js";
import { backtestSeries } from "../backtest/whole-series.js";
import { backtest as backtestChoices } from "../config/backtest.js";
import { confidence as confidenceLevel } from "../config/schema.js";
import { InputError } from "../errors.js";
import { parseIsoTime } from "../market/time.js";
import type { Distribution } from "../math/distributions/distribution.js";
import { normal } from "../math/distributions/normal.js";
import { upperTails } from "../math/tails/empirical-tail.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import { checkedArgument, finite, finiteSeries } from "./arguments.js";
import type { GarchForecast } from "./filters.js";

/** Losses: a sure gain is negative. */
export interface Risk {
  readonly var: number;
  readonly es: number;
}

/** A forecast and what became of it. An `outcome` event is one. */
export interface Outcome {
  /** ISO 8601, with its zone. */
  readonly time: string;
  readonly pnl: number;
  readonly var: number;
  readonly es?: number;
}

/** As `backtest` in a config. */
export interface BacktestChoices {
  readonly window?: number;
  readonly falseAlarmsPerYear?: number;
  readonly threshold?: number;
  readonly costOfCapital?: number;
}

const tailAt = (confidence: number): number =>
  tailProbabilityOf(checkedArgument("confidence", confidenceLevel, confidence));

/** Of a profit with this mean and variance, and the distribution's shape. */
export function parametricRisk(forecast: GarchForecast, confidence: number, distribution: Distribution = normal): Risk {
  const { mean, variance } = forecast;
  const tail = tailAt(confidence);
  if (finite("variance", variance) < 0) throw new InputError("variance: must not be negative");
  if (typeof distribution?.tailMean !== "function")
    throw new InputError("distribution: expected normal, studentT(nu) or skewedT(nu, lambda)");
  const lossAt = (standardised: number): number => -(finite("mean", mean) + Math.sqrt(variance) * standardised);
  return { var: lossAt(distribution.quantile(tail)), es: lossAt(distribution.tailMean(tail)) };
}

/** Of equally likely profits, by the monitor's own rule for ranks. */
export function empiricalRisk(profits: ArrayLike<number>, confidence: number): Risk {
  const losses = finiteSeries("profits", profits).map((profit) => -profit);
  if (losses.length === 0) throw new InputError("profits: must not be empty");
  const [{ quantile, mean }] = upperTails(losses, [tailAt(confidence)]);
  return { var: quantile, es: mean };
}

/** What the `backtest` command gives, for one series in order of time. */
export function backtest(
  outcomes: readonly Outcome[],
  confidence: number,
  choices: BacktestChoices = {},
): BacktestReport {
  tailAt(confidence);
  let lastMs = Number.NEGATIVE_INFINITY;
  const observations = outcomes.map(({ time, pnl, var: forecast, es }, i) => {
    const name = `outcomes[${i}]`;
    const timeMs = parseIsoTime(`${time}`);
    if (timeMs === undefined || timeMs <= lastMs)
      throw new InputError(
        `${name}.time: expected an ISO 8601 time after the one before, as all must be of one series`,
      );
    lastMs = timeMs;
    return {
      timeMs,
      pnl: finite(`${name}.pnl`, pnl),
      var: finite(`${name}.var`, forecast),
      es: es === undefined ? es : finite(`${name}.es`, es),
    };
  });
  const misread = misreadForecast(observations);
  if (misread) throw new InputError(`outcomes[${misread.index}]: ${misread.cause}`);
  return backtestSeries(observations, confidence, checkedArgument("choices", backtestChoices, choices));
}
