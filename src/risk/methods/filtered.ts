import { toCorrelation } from "../../math/matrix/products.js";
import { createRoot, type Root, type RootKind } from "../../math/matrix/roots.js";
import { MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../../models/correlation/fit-dcc.js";
import type { CalibratedModel } from "../../models/fit-joint.js";
import { initialJointState, JointFilter, type JointModel, type JointState } from "../../models/joint-filter.js";
import { forecastMoments, type Moments } from "../../models/joint-forecast.js";
import { type ReturnRow, rowsOf, type Sample } from "../../models/sample.js";
import type { Forecast, Outlook } from "../forecast.js";
import type { Forecaster, Method } from "../method.js";

/** What is kept of each bar: residuals whitened by a root of their correlation, plain residuals, or the returns. */
export type MemoryKind = RootKind | "residuals" | "returns";

export interface FilteredState {
  readonly filter: JointState;
  readonly memoryKind: MemoryKind | undefined;
  /** A ring with a row for each bar of the window. */
  readonly memory: Float64Array;
}

/** What sets apart one method that rests on the joint GARCH filter. */
export interface FilteredMethod<Options>
  extends Omit<Method<FilteredState, JointModel, Options>, "fit" | "forecaster"> {
  calibrate(sample: Sample, options: Options, previous: JointModel | undefined): CalibratedModel;
  memoryKind?(model: JointModel, options: Options, window: number): MemoryKind;
  forecast(filtered: Filtered<Options>, outlook: Outlook): Forecast;
}

export function filteredMethod<Options>(method: FilteredMethod<Options>): Method<FilteredState, JointModel, Options> {
  return {
    ...method,
    forecaster: (state, options) => new Filtered(state, options, method),
    fit({ sample, options, firstBar, previous }) {
      const { model, notes, faults } = method.calibrate(sample, options, previous);
      const window = sample[0].values.length;
      const memoryKind = method.memoryKind?.(model, options, window);
      const state = {
        memoryKind,
        memory: new Float64Array(memoryKind ? window * sample.length : 0),
        filter: initialJointState(model, sample, firstBar),
      };
      const filtered = new Filtered(state, options, method);
      for (const row of rowsOf(sample)) filtered.update(row);
      return { state, notes, faults };
    },
  };
}

export class Filtered<Options = unknown> implements Forecaster<FilteredState, JointModel> {
  readonly filter: JointFilter;
  readonly parameters: JointModel;
  readonly symbols: readonly string[];
  private readonly correlationRoot: Root | undefined;
  private rootIsCurrent = false;
  /**
   * A composite likelihood fits each pair, but leaves the whole matrix too noisy to invert: residuals whitened by it
   * come out too large, which overstates the risk of hedged books. They are whitened by the target instead.
   */
  private readonly targetRoot: Root | undefined;
  private readonly buffers = new Map<string, Float64Array>();

  constructor(
    readonly state: FilteredState,
    readonly options: Options,
    private readonly method: FilteredMethod<Options>,
  ) {
    const { memoryKind } = state;
    this.filter = new JointFilter(state.filter);
    this.parameters = state.filter.model;
    this.symbols = this.parameters.margins.map(({ symbol }) => symbol);
    if (memoryKind !== "symmetric" && memoryKind !== "cholesky") return;
    const { size } = this.filter;
    this.correlationRoot = createRoot(memoryKind, size);
    this.targetRoot = size > MAX_ASSETS_FOR_FULL_LIKELIHOOD ? createRoot(memoryKind, size) : undefined;
    this.targetRoot?.factor(toCorrelation(this.parameters.joint.target, size, new Float64Array(size * size)));
  }

  update(row: ReturnRow): void {
    const { filter } = this;
    const { memory, memoryKind } = this.state;
    const root = this.targetRoot ?? this.root();
    const start = (filter.state.bar * filter.size) % memory.length;
    filter.update(row);
    this.rootIsCurrent = false;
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

  moments(outlook: Outlook): Moments {
    return forecastMoments(this.filter, outlook, this.buffer(`covariance ${outlook.key}`, this.filter.size ** 2));
  }

  forecast(outlook: Outlook): Forecast {
    return this.method.forecast(this, outlook);
  }

  /** Of the next bar's correlation, for a method that whitens. It is factored once for each bar. */
  root(): Root | undefined {
    if (!this.rootIsCurrent) this.correlationRoot?.factor(this.filter.correlation());
    this.rootIsCurrent = true;
    return this.correlationRoot;
  }

  /** An array that is reused from bar to bar. */
  buffer(key: string, length: number): Float64Array {
    const buffer = this.buffers.get(key) ?? new Float64Array(length);
    this.buffers.set(key, buffer);
    return buffer;
  }
}
