import type { EngineState } from "../../engine/engine.js";
import type { PartsState } from "../../engine/parts.js";
import { list, map } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { record, storedAs } from "../../schema/records.js";
import { flag, number, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { alert, incident, limitWatch, temporaryLimit } from "./alerts.js";
import { backtestSeries, ranking } from "./backtests.js";
import { definition } from "./definition.js";
import { clock, lapse } from "./feeds.js";
import { riskEvent } from "./figures.js";
import { market } from "./market.js";
import { modelRunner } from "./model-runner.js";
import { historyFields } from "./move-history.js";
import { blotter, book, contract, refusedTradeFields, tradeRecords } from "./portfolio.js";

const parts: Schema<PartsState> = record({
  market,
  contracts: map(text, contract),
  books: map(text, book),
  blotter,
  records: optional(tradeRecords),
  models: record({
    runners: map(text, modelRunner),
    traded: list(text),
    outage: optional(text),
    lapses: optional(list(lapse)),
  }),
  history: storedAs("stress", record(historyFields)),
  series: map(text, backtestSeries),
  rankings: map(text, ranking),
  corrections: optional(
    map(
      text,
      record({
        bias: record({ sizes: number, weights: number, squaredWeights: number }),
        expected: optional(record({ mean: number, meanDistance: number })),
      }),
    ),
  ),
  temporaries: record({ requests: number, all: list(temporaryLimit) }),
  limits: map(text, limitWatch),
});

export const engine: Schema<EngineState> = record({
  definition,
  parts,
  incidents: record({ open: map(text, incident), closed: map(text, incident) }),
  evaluator: record({
    figures: map(text, list(riskEvent)),
    conditions: map(text, map(text, alert)),
    clock: optional(clock),
    isCatchingUp: optional(flag),
  }),
  refusedTrades: list(record({ ...refusedTradeFields, atMs: number })),
  interimEvents: number,
});
