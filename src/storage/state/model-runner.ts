import type { RunState } from "../../figures/market-runner.js";
import type { RunnerState } from "../../figures/model-runner.js";
import type { FitRequest } from "../../figures/refit.js";
import type { WindowState } from "../../models/return-window.js";
import type { ReturnRow, Series } from "../../models/sample.js";
import type { BookSeries } from "../../risk/forecast.js";
import { list } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { cases, type Fields, record } from "../../schema/records.js";
import { bytes, doubles, flag, number, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { methodName, methodSettings } from "../methods/settings.js";
import { STORED_METHODS, type StoredMethod } from "../methods/table.js";
import { modelDefinition } from "./definition.js";
import { returnWindow, scaler } from "./market.js";

const returnFields: Fields<ReturnRow> = { values: doubles, observed: bytes };

export const symbolSeries: Schema<Series> = record({ symbol: text, ...returnFields });

export const bookSeries: Schema<BookSeries> = record({
  name: text,
  weights: list(record({ asset: number, amount: number })),
  past: optional(record(returnFields)),
});

function runnerOf({ state, parameters }: StoredMethod): Schema<RunnerState> {
  const fitRequest: Schema<FitRequest> = record({
    method: methodName,
    methodSettings,
    sample: list(symbolSeries),
    firstBar: number,
    previous: optional<unknown>(parameters),
    books: optional(list(bookSeries)),
    tailProbabilities: optional(list(number)),
    differences: optional(list(text)),
  });
  const returns = { window: returnWindow, bookReturns: optional<WindowState>(returnWindow) };
  const fit: Fields<Pick<RunState, "forecaster" | "progress">> = {
    forecaster: optional<unknown>(state),
    progress: record({
      requestedAtBar: optional(number),
      pending: optional(fitRequest),
      books: optional(list(text)),
      notes: list(text),
      faults: list(text),
      fittedMs: optional(number),
      shortWindow: optional(number),
      isFromStart: optional(flag),
    }),
  };
  const otherMarkets = optional<readonly RunState[]>(list(record<RunState>({ ...returns, ...fit })));
  return record({ definition: modelDefinition, ...returns, scaler, ...fit, otherMarkets });
}

export const modelRunner: Schema<RunnerState> = cases(
  ["definition", "method"],
  Object.fromEntries(Object.entries(STORED_METHODS).map(([name, method]) => [name, runnerOf(method)])),
);
