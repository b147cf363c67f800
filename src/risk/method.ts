import type { RootKind } from "../math/matrix/roots.js";
import type { JointSpecification } from "../models/fit-joint.js";
import type { Moments } from "../models/joint-forecast.js";
import type { ReturnRow, Sample } from "../models/sample.js";
import type { Forecast, Outlook } from "./forecast.js";
import type { OptionTreatment } from "./losses/loss-model.js";

/** The choices that methods offer. Each method names those that apply to it. */
export interface MethodOptions extends JointSpecification {
  readonly root: RootKind | undefined;
}

/** Plain data, as it crosses to a worker thread. */
export interface FitInput<Parameters> {
  readonly options: MethodOptions;
  readonly sample: Sample;
  /** The number of the sample's first bar. */
  readonly firstBar: number;
  readonly previous: Parameters | undefined;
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
  /** Sorted. Rows, outlooks and forecasts follow this order. */
  readonly symbols: readonly string[];
  update(row: ReturnRow): void;

  /** Of the next standardised return; zero where the variance has died away. */
  volatility(asset: number): number;
  moments(outlook: Outlook): Moments;
  forecast(outlook: Outlook): Forecast;
}

export interface Method<State = unknown, Parameters = unknown> {
  readonly options: readonly (keyof MethodOptions)[];
  readonly minWindow: number;
  /** The ways in which it can value options, the default first. */
  readonly optionTreatments: readonly OptionTreatment[];
  /** Why these options make no sense together, if they do not. */
  refuses?(options: MethodOptions): string | undefined;
  fit(input: FitInput<Parameters>): Fitted<State>;
  forecaster(state: State, options: MethodOptions): Forecaster<State, Parameters>;
}
