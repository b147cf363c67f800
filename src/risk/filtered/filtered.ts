import { toCorrelation } from "../../math/matrix/products.js";
import { createRoot, type Root, type RootKind } from "../../math/matrix/roots.js";
import { MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../../models/correlation/fit-dcc.js";
import type { DynamicsFit } from "../../models/dynamics/fit-dynamics.js";
import { initialJointSlopes, type JointSlopes, updateWithSlopes } from "../../models/influence/joint-slopes.js";
import { Tangent } from "../../models/influence/tangent.js";
import { initialJointState, JointFilter, type JointModel, type JointState } from "../../models/joint/joint-filter.js";
import { forecastMoments } from "../../models/joint/joint-forecast.js";
import { type ReturnRow, rowsOf, type Sample } from "../../models/sample.js";
import type { Moments } from "../../models/steps.js";
import type { BandModel, BandRequest } from "../bands/band.js";
import {
  bandModelOf,
  drawReplicas,
  type FitErrors,
  fitErrors,
  fitShadows,
  planBands,
  type QuantileSource,
  whyNoBand,
} from "../bands/estimation-risk.js";
import type { BandOptions } from "../bands/settings.js";
import { type ShadowState, Shadows } from "../bands/shadows.js";
import type { Findings } from "../bands/sphericity.js";
import { type Buffers, createBuffers } from "../buffers.js";
import { type FitDescription, jointEstimates } from "../estimates.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import type { FitInput, Fitted, Forecaster, Method } from "../method.js";
import { type BentMargins, bentMargins, doubtsAbout } from "./bent-margins.js";

/** What is kept of each bar: residuals whitened by a root of their correlation, plain residuals, or the returns. */
export type MemoryKind = RootKind | "residuals" | "returns";

export interface FilteredState {
  readonly filter: JointState;
  readonly memoryKind: MemoryKind | undefined;
  /** A ring with a row for each bar of the window. */
  readonly memory: Float64Array;
  /** These two give asymptotic bands. */
  readonly slopes?: JointSlopes;
  readonly errors?: FitErrors;
  /** Gives them for dynamics that have no slopes. */
  readonly shadows?: ShadowState;
  /** The bootstrap's models. Their filters follow the real returns, and their memories stay as drawn. */
  readonly replicas?: readonly FilteredState[];
  readonly bent?: BentMargins;
}

/** What sets apart one method that rests on the joint GARCH filter. */
export interface FilteredMethod<Settings extends BandOptions>
  extends Omit<Method<FilteredState, JointModel, Settings>, "fit" | "forecaster"> {
  /** A method that leaves this out has no bands. */
  readonly quantileSource?: QuantileSource;
  /** Tests what the method assumes of its memory, after each fit. */
  check?(memory: Float64Array, size: number): Findings;
  calibrate(sample: Sample, methodSettings: NoInfer<Settings>, previous: JointModel | undefined): DynamicsFit;
  memoryKind?(model: JointModel, methodSettings: Settings, window: number): MemoryKind;
  forecast(filtered: Filtered<Settings>, request: ForecastRequest): Forecast;
}

export function filteredMethod<Settings extends BandOptions>(
  method: FilteredMethod<Settings>,
): Method<FilteredState, JointModel, Settings> {
  const { quantileSource } = method;
  return {
    ...method,
    ...(quantileSource && { whyNoBand: (methodSettings, use) => whyNoBand(quantileSource, methodSettings, use) }),
    forecaster: (state, methodSettings) => new Filtered(state, methodSettings, method),
    fit: (input) => fitFiltered(method, input),
  };
}

function fitFiltered<Settings extends BandOptions>(
  method: FilteredMethod<Settings>,
  input: FitInput<JointModel, Settings>,
): Fitted<FilteredState> {
  const { sample, methodSettings, firstBar, previous } = input;
  const calibrated = method.calibrate(sample, methodSettings, previous);
  const { model, notes, faults } = calibrated;
  const window = sample[0].values.length;
  const memoryKind = method.memoryKind?.(model, methodSettings, window);
  const plan = planBands(method.quantileSource, methodSettings, sample);
  const state: FilteredState = {
    memoryKind,
    memory: new Float64Array(memoryKind ? window * sample.length : 0),
    filter: initialJointState(model, sample, firstBar),
    slopes: plan.method === "asymptotic" ? initialJointSlopes(sample.length) : undefined,
  };
  const filtered = new Filtered(state, methodSettings, method);
  const residuals = state.slopes ? sample.map(() => new Float64Array(window)) : [];
  for (const row of rowsOf(sample)) {
    const t = state.filter.bar - firstBar;
    filtered.update(row);
    for (let i = 0; i < residuals.length; i++) residuals[i][t] = filtered.filter.residuals[i];
  }
  const replicate = (drawn: Sample): FilteredState => {
    const plain = { ...methodSettings, bands: undefined };
    const own = fitFiltered(
      { ...method, check: undefined },
      { sample: drawn, methodSettings: plain, firstBar, previous: model },
    ).state;
    const filter = new JointFilter(initialJointState(own.filter.model, sample, firstBar));
    for (const row of rowsOf(sample)) filter.update(row);
    return { ...own, filter: filter.state };
  };
  const refit = (other: Sample): JointModel => method.calibrate(other, methodSettings, undefined).model;
  const findings = method.check?.(state.memory, sample.length);
  return {
    state: {
      ...state,
      // A method that replays the returns themselves has no parameter to bend.
      bent: memoryKind === "returns" ? undefined : bentMargins(filtered.filter, sample, previous, refit),
      errors: state.slopes && fitErrors(method.quantileSource, filtered, { sample, firstBar, residuals }),
      shadows: plan.method === "shadows" ? fitShadows(calibrated, state, input) : undefined,
      replicas:
        plan.method === "bootstrap" ? drawReplicas(method.quantileSource, filtered, sample, replicate) : undefined,
    },
    notes: [...notes, ...plan.notes, ...(findings?.notes ?? [])],
    faults: [...faults, ...(findings?.faults ?? [])],
  };
}

export class Filtered<Settings extends BandOptions = BandOptions> implements Forecaster<FilteredState, JointModel> {
  readonly filter: JointFilter;
  readonly parameters: JointModel;
  readonly symbols: readonly string[];
  readonly replicas: readonly Filtered[];
  readonly tangent: Tangent | undefined;
  readonly shadows: Shadows | undefined;
  private readonly correlationRoot: Root | undefined;
  private rootIsCurrent = false;
  /**
   * A composite likelihood fits each pair, but leaves the whole matrix too noisy to invert: residuals whitened by it
   * come out too large, which overstates the risk of hedged books. They are whitened by the target instead.
   */
  private readonly targetRoot: Root | undefined;
  readonly buffer: Buffers = createBuffers();

  constructor(
    readonly state: FilteredState,
    readonly methodSettings: Settings,
    private readonly method: FilteredMethod<Settings>,
  ) {
    const { memoryKind, slopes, errors } = state;
    this.filter = new JointFilter(state.filter);
    this.tangent = slopes && errors?.full && new Tangent(this.filter, slopes, errors.full.tangent);
    this.shadows = state.shadows && new Shadows(this.filter, state.shadows);
    this.parameters = state.filter.model;
    this.symbols = this.parameters.margins.map(({ symbol }) => symbol);
    this.replicas = state.replicas?.map((replica) => new Filtered(replica, methodSettings, method)) ?? [];
    if (memoryKind !== "symmetric" && memoryKind !== "cholesky") return;
    const { size } = this.filter;
    this.correlationRoot = createRoot(memoryKind, size);
    this.targetRoot = size > MAX_ASSETS_FOR_FULL_LIKELIHOOD ? createRoot(memoryKind, size) : undefined;
    this.targetRoot?.factor(toCorrelation(this.parameters.joint.target, size, new Float64Array(size * size)));
  }

  update(row: ReturnRow): void {
    const { filter } = this;
    const { memory, memoryKind, slopes } = this.state;
    const root = this.targetRoot ?? this.root();
    const start = (filter.state.bar * filter.size) % memory.length;
    if (this.tangent) this.tangent.update(row);
    else if (slopes) updateWithSlopes(filter, slopes, row);
    else filter.update(row);
    this.rootIsCurrent = false;
    this.shadows?.update(row);
    for (const replica of this.replicas) {
      replica.filter.update(row);
      replica.rootIsCurrent = false;
    }
    if (!memoryKind) return;
    const kept = memory.subarray(start, start + filter.size);
    for (let i = 0; i < filter.size; i++) {
      if (memoryKind !== "returns") kept[i] = filter.residuals[i];
      else kept[i] = row.observed[i] ? row.values[i] : filter.residuals[i] * filter.volatility(i);
    }
    root?.whiten(kept);
  }

  volatility(asset: number): number {
    return this.filter.isFlat(asset) ? 0 : this.filter.volatility(asset);
  }

  moments(request: ForecastRequest): Moments {
    return forecastMoments(this.filter, request, this.buffer(`covariance ${request.key}`, this.filter.size ** 2));
  }

  forecast(request: ForecastRequest): Forecast {
    return this.method.forecast(this, request);
  }

  doubts(): ReadonlyMap<string, string> | undefined {
    return doubtsAbout(this.state.bent, this.state.filter.bar);
  }

  bands(request: BandRequest): BandModel | undefined {
    return this.method.quantileSource && bandModelOf(this.method.quantileSource, this, request);
  }

  /** A method that replays the returns themselves has no parameter in its VaR. */
  describe(): FitDescription {
    return {
      estimates: this.state.memoryKind === "returns" ? [] : jointEstimates(this.parameters),
      hasOwnMoments: true,
    };
  }

  /** Of the next bar's correlation, for a method that whitens. It is factored once for each bar. */
  root(): Root | undefined {
    if (!this.rootIsCurrent) this.correlationRoot?.factor(this.filter.correlation());
    this.rootIsCurrent = true;
    return this.correlationRoot;
  }
}
