import type { ScoreDifferences } from "../../backtest/diebold-mariano.js";
import type { BacktestState } from "../../backtest/running-backtest.js";
import type { SampleSums } from "../../backtest/sample-sums.js";
import type { SequentialState } from "../../backtest/sequential.js";
import type { TailSums } from "../../backtest/tail-sums.js";
import type { SeriesState } from "../../engine/scoring/backtest-series.js";
import type { RankingState } from "../../engine/scoring/model-ranking.js";
import type { RunningMean } from "../../math/running-mean.js";
import { list, map, tuple } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { doubles, flag, number, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { band, profitLaw, status, tail } from "./figures.js";
import { holdings } from "./portfolio.js";

export const runningMean: Schema<RunningMean> = record({ count: number, mean: number, squaredDeviations: number });

export const tailSums: Schema<TailSums> = record({
  observations: number,
  violations: number,
  excess: number,
  squaredExcess: number,
  slack: number,
  withEs: number,
  fz0: number,
  lossOverEs: number,
  residuals: runningMean,
  scaledResiduals: runningMean,
});

const moments = { count: number, sum: number, squares: number };

const sampleSums: Schema<SampleSums> = record({
  long: tailSums,
  short: tailSums,
  lastHit: optional(number),
  transitions: tuple([number, number, number, number]),
  regression: record({
    products: list(number),
    responses: list(number),
    row: list(number),
    firstVar: number,
    seen: number,
  }),
  gaps: record({ ...moments, sinceViolation: optional(number) }),
  slots: map(number, record({ observations: number, violations: number })),
  normalScores: record({
    ...moments,
    lagProducts: number,
    first: number,
    last: number,
    cutoff: number,
    tail: record(moments),
  }),
  depths: record({ count: number, inTail: number, sum: number, products: list(number), recent: list(number) }),
});

export const sequentialTest: Schema<SequentialState> = record({
  bets: number,
  logWealth: number,
  peakLogWealth: number,
  gains: number,
  squaredGains: number,
  detectors: list(number),
  alarms: number,
  lastAlarmMs: optional(number),
  recovery: optional(number),
});

const backtest: Schema<BacktestState> = record({
  unscored: number,
  sums: sampleSums,
  history: record({ capacity: number, cells: doubles, added: number, violations: number }),
  var: sequentialTest,
  es: sequentialTest,
  caution: optional(sequentialTest),
  fromHistory: optional(number),
});

export const backtestSeries: Schema<SeriesState> = record({
  confidences: list(number),
  open: optional(
    record({
      time: text,
      statuses: list(status),
      holdings,
      tails: list(tail),
      bands: optional(list(band)),
      law: optional(profitLaw),
      barsLeft: number,
      pnl: number,
      isPriced: optional(flag),
      hasMoved: optional(flag),
    }),
  ),
  backtests: list(backtest),
});

const scoreDifferences: Schema<ScoreDifferences> = record({
  count: number,
  sum: number,
  recent: list(number),
  blocks: runningMean,
});

export const ranking: Schema<RankingState> = list(list(record({ fz0: number, differences: scoreDifferences })));
