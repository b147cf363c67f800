import type { z } from "zod";
import type { OptionTreatment } from "../instruments/treatments.js";
import type { ReturnRow, Sample } from "../models/sample.js";
import type { Moments } from "../models/steps.js";
import type { BandModel, BandRequest, BandUse } from "./bands/band.js";
import type { FitDescription } from "./estimates.js";
import type { BookSeries, Forecast, ForecastRequest } from "./forecast.js";
import type { SampleSize, ScenarioCount } from "./scenarios/count.js";

/** The config keys that a method has of its own, with their defaults filled in. */
export type MethodSettings = Readonly<Record<string, unknown>>;

/** Why a choice makes no sense with the others, or for so many symbols. */
export interface Objection {
  readonly key: string;
  readonly message: string;
}

/** Plain data, as it crosses to a worker thread. */
export interface FitInput<Parameters, Settings = MethodSettings> {
  readonly methodSettings: Settings;
  readonly sample: Sample;
  /** The number of the sample's first bar. */
  readonly firstBar: number;
  readonly previous: Parameters | undefined;
  /** These two are for a method that reads books. */
  readonly books?: readonly BookSeries[];
  readonly tailProbabilities?: readonly number[];
  /** For such a method too, if there are any: the sample's symbols whose returns are price differences. */
  readonly differences?: readonly string[];
}

/** Plain data, as it returns from one. */
export interface Fitted<State> {
  readonly state: State;
  readonly notes: readonly string[];
  readonly faults: readonly string[];
}

/** A fitted model that follows the bars. It sees series, never books. */
export interface Forecaster<State = unknown, Parameters = unknown> {
  readonly state: State;
  /** The part of the state that only a fit changes. */
  readonly parameters: Parameters;
  /** Sorted. Rows, requests and forecasts follow this order. */
  readonly symbols: readonly string[];
  update(row: ReturnRow): void;
  /** Takes over from the last fit, as of the same bar, for a method that phases new parameters in. */
  succeed?(previous: State): void;
  /** Of the next standardised return; zero where the variance has died away. */
  volatility(asset: number): number;
  moments(request: ForecastRequest): Moments;
  forecast(request: ForecastRequest): Forecast;
  /** By symbol, why no figure that rests on it may be `ok`. */
  doubts?(): ReadonlyMap<string, string> | undefined;
  /** Estimation risk, for a model that can tell it. */
  bands?(request: BandRequest): BandModel | undefined;
  /** @param book Whose parameters to give, where each book has its own. */
  describe?(book: string): FitDescription;
}

export interface Method<State = unknown, Parameters = unknown, Settings = MethodSettings> {
  /** Its own config keys. */
  readonly choices: z.ZodObject & z.ZodType<Settings>;
  readonly minWindow: number;
  /** How many outcomes its quantile is read from, which bounds the confidence. Undefined where a law gives the tail. */
  scenarios(methodSettings: NoInfer<Settings>, size: SampleSize): ScenarioCount | undefined;
  /** The ways in which it can value options, the default first. */
  readonly optionTreatments: readonly OptionTreatment[];
  /** Where a choice changes those. */
  optionTreatmentsWith?(methodSettings: Settings): readonly OptionTreatment[] | undefined;
  /** @param written The keys that the config gave, as opposed to defaults. */
  refuses?(methodSettings: NoInfer<Settings>, written: readonly string[]): Objection | undefined;
  /** Why it is too heavy for a universe of this size, with the limit and an alternative. */
  refusesSize?(methodSettings: NoInfer<Settings>, symbols: number): string | undefined;
  /** Why such a series has no band, if it has none. A method without bands leaves this out. */
  whyNoBand?(methodSettings: Settings, use: BandUse): string | undefined;
  /** For a method that fits each book: whether it needs only their weights, or their own past returns too. */
  readsBooks?(methodSettings: Settings): "weights" | "past" | undefined;
  /** Whether a lasting bias in a book's outcomes corrects its figures. It must give one bar's law as scenarios. */
  readonly learnsFromOutcomes?: true;
  /** What it cannot do, for `check` to warn of. */
  caveat?(methodSettings: Settings): string | undefined;
  fit(input: FitInput<Parameters, Settings>): Fitted<State>;
  forecaster(state: State, methodSettings: Settings): Forecaster<State, Parameters>;
}

export function optionTreatmentsOf(method: Method, methodSettings: MethodSettings): readonly OptionTreatment[] {
  return method.optionTreatmentsWith?.(methodSettings) ?? method.optionTreatments;
}

/** The part of a forecaster that follows the bars, for one that wraps it and forecasts in its own way. */
export function following<Parameters>(
  inner: Forecaster<unknown, Parameters>,
): Pick<Forecaster<unknown, Parameters>, "parameters" | "symbols" | "update" | "volatility" | "moments" | "doubts"> {
  return {
    parameters: inner.parameters,
    symbols: inner.symbols,
    update: (row) => inner.update(row),
    volatility: (asset) => inner.volatility(asset),
    moments: (request) => inner.moments(request),
    doubts: () => inner.doubts?.(),
  };
}
