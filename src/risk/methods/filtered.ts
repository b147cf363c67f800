import { createRoot, type Root, type RootKind } from "../../math/matrix/roots.js";
import type { CalibratedModel } from "../../models/fit-joint.js";
import { initialJointState, JointFilter, type JointModel, type JointState } from "../../models/joint-filter.js";
import { forecastMoments, type Moments } from "../../models/joint-forecast.js";
import { type ReturnRow, rowsOf, type Sample } from "../../models/sample.js";
import type { Forecast, Outlook } from "../forecast.js";
import type { Forecaster, Method, MethodOptions } from "../method.js";

/** What is kept of each bar: residuals whitened by a root of their correlation, plain residuals, or the returns. */
export type MemoryKind = RootKind | "residuals" | "returns";

export interface FilteredParameters {
  readonly model: JointModel;
  readonly memoryKind: MemoryKind | undefined;
}

export interface FilteredState extends FilteredParameters {
  readonly filter: JointState;
  /** A ring with a row for each bar of the window. Empty if there is none, or until it is inherited. */
  memory: Float64Array;
}

/** What sets apart one method that rests on the joint GARCH filter. */
export interface FilteredMethod extends Pick<Method, "options" | "minWindow" | "optionTreatments" | "refuses"> {
  calibrate(sample: Sample, options: MethodOptions, previous: JointModel | undefined): CalibratedModel;
  memoryKind?(model: JointModel, options: MethodOptions, window: number): MemoryKind;
  forecast(filtered: Filtered, outlook: Outlook): Forecast;
}

export function filteredMethod(method: FilteredMethod): Method<FilteredState, FilteredParameters> {
  return {
    ...method,
    forecaster: (state, options) => new Filtered(state, options, method),
    fit({ sample, options, firstBar, previous }) {
      const { model, notes, faults } = method.calibrate(sample, options, previous?.model);
      const window = sample[0].values.length;
      const memoryKind = method.memoryKind?.(model, options, window);
      // Each bar is remembered as it was seen at the time, so a refit need not factor every past correlation again.
      const inherits = previous?.memoryKind === memoryKind && haveSameSymbols(model, previous?.model);
      const memory = new Float64Array(memoryKind && !inherits ? window * sample.length : 0);
      const state = { model, memoryKind, memory, filter: initialJointState(model, sample, firstBar) };
      const filtered = new Filtered(state, options, method);
      for (const row of rowsOf(sample)) filtered.update(row);
      return { state, notes, faults };
    },
  };
}

export class Filtered implements Forecaster<FilteredState, FilteredParameters> {
  readonly filter: JointFilter;
  readonly symbols: readonly string[];
  private readonly correlationRoot: Root | undefined;
  private rootIsCurrent = false;
  private readonly buffers = new Map<string, Float64Array>();

  constructor(
    readonly state: FilteredState,
    readonly options: MethodOptions,
    private readonly method: FilteredMethod,
  ) {
    const { memoryKind } = state;
    this.filter = new JointFilter(state.filter);
    this.symbols = state.model.margins.map(({ symbol }) => symbol);
    const whitens = memoryKind === "symmetric" || memoryKind === "cholesky";
    this.correlationRoot = whitens ? createRoot(memoryKind, this.filter.size) : undefined;
  }

  get parameters(): FilteredParameters {
    return { model: this.state.model, memoryKind: this.state.memoryKind };
  }

  update(row: ReturnRow): void {
    const { filter } = this;
    const { memory, memoryKind } = this.state;
    const root = memory.length > 0 ? this.root() : undefined;
    const start = (filter.state.bar * filter.size) % memory.length;
    filter.update(row);
    this.rootIsCurrent = false;
    if (memory.length === 0) return;
    const kept = memory.subarray(start, start + filter.size);
    for (let i = 0; i < filter.size; i++) {
      if (memoryKind !== "returns") kept[i] = filter.residuals[i];
      else kept[i] = row.observed[i] ? row.values[i] : filter.residuals[i] * filter.volatility(i);
    }
    root?.whiten(kept);
  }

  inherit({ memory }: FilteredState): void {
    if (this.state.memoryKind && this.state.memory.length === 0) this.state.memory = memory;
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

function haveSameSymbols({ margins }: JointModel, other: JointModel | undefined): boolean {
  return (
    margins.length === other?.margins.length && margins.every(({ symbol }, i) => symbol === other.margins[i].symbol)
  );
}
