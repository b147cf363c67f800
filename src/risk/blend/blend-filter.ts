import type { DccWeights } from "../../models/correlation/dcc-target.js";
import { initialJointState, JointFilter, type JointModel } from "../../models/joint/joint-filter.js";
import { forecastMoments } from "../../models/joint/joint-forecast.js";
import { emptyRow, type ReturnRow, rowsOf, type Sample } from "../../models/sample.js";
import type { Moments } from "../../models/steps.js";
import type { BandModel, BandRequest } from "../bands/band.js";
import type { BandOptions } from "../bands/settings.js";
import { type Buffers, createBuffers } from "../buffers.js";
import { type FitDescription, jointEstimates } from "../estimates.js";
import type { ForecastRequest } from "../forecast.js";
import type { Forecaster } from "../method.js";
import { blendBands } from "./blend-bands.js";
import type { BlendForecast } from "./blend-forecast.js";
import { advanceHandover, handOver, leverageOf, residualsOf, volatilityRatioOf } from "./handover.js";
import { MoveTables } from "./move-tables.js";
import type { BlendState, Past } from "./state.js";

/** For the joint view. Fitted weights scored no better, and would let other books' symbols move every figure. */
const USUAL_WEIGHTS: DccWeights = { a: 0.03, b: 0.95 };
const CONSTANT_WEIGHTS: DccWeights = { a: 0, b: 0 };

/** The state after the sample's last bar. */
export function filterSample(model: JointModel, sample: Sample, firstBar: number): BlendState {
  const filter = new JointFilter(initialJointState(model, sample, firstBar));
  const pasts = sample.map(({ values, observed }) => ({
    returns: new Float64Array(values.length),
    residuals: new Float64Array(values.length),
    observed: new Uint8Array(observed.length),
  }));
  for (const row of rowsOf(sample)) record(filter, row, pasts, filter.state.bar - firstBar);
  return { filter: filter.state, pasts, handover: undefined };
}

function record(filter: JointFilter, row: ReturnRow, pasts: readonly Past[], t: number): void {
  filter.update(row);
  for (const [i, { returns, residuals, observed }] of pasts.entries()) {
    residuals[t] = filter.residuals[i];
    returns[t] = row.observed[i] ? row.values[i] : residuals[t] * filter.volatility(i);
    observed[t] = row.observed[i];
  }
}

/** Follows each symbol's volatility, and keeps its returns and residuals for the two views of any book. */
export class BlendFilter implements Forecaster<BlendState, JointModel> {
  readonly parameters: JointModel;
  readonly symbols: readonly string[];
  private readonly filter: JointFilter;
  /** By asset, its place among the filter's margins; and the reverse. */
  private readonly places: readonly number[];
  private readonly assets: readonly number[];
  private readonly row: ReturnRow;
  private readonly buffer: Buffers = createBuffers();

  constructor(
    readonly state: BlendState,
    private readonly settings: BandOptions,
  ) {
    this.filter = new JointFilter(state.filter);
    this.parameters = state.filter.model;
    const fitted = this.parameters.margins.map(({ symbol }) => symbol);
    this.symbols = fitted.toSorted();
    this.places = this.symbols.map((symbol) => fitted.indexOf(symbol));
    this.assets = fitted.map((symbol) => this.symbols.indexOf(symbol));
    this.row = emptyRow(fitted.length);
  }

  update({ values, observed }: ReturnRow): void {
    const { row, state } = this;
    for (const [place, asset] of this.assets.entries()) {
      row.values[place] = values[asset];
      row.observed[place] = observed[asset];
    }
    for (const past of state.pasts) for (const column of Object.values(past)) column.copyWithin(0, 1);
    record(this.filter, row, state.pasts, state.pasts[0].returns.length - 1);
    advanceHandover(state);
  }

  succeed(previous: BlendState): void {
    handOver(previous, this.state);
  }

  volatility(asset: number): number {
    const place = this.places[asset];
    return this.filter.isFlat(place) ? 0 : this.filter.volatility(place) * volatilityRatioOf(this.state, place);
  }

  moments({ key, count, scales }: ForecastRequest): Moments {
    const { places, state } = this;
    const size = places.length;
    const own = this.assets.map((asset, place) =>
      scales[asset].map((scale) => scale * volatilityRatioOf(state, place)),
    );
    const fitted = forecastMoments(this.filter, { count, scales: own }, this.buffer("fitted", size * size));
    const covariance = this.buffer(`covariance ${key}`, size * size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) covariance[i * size + j] = fitted.covariance[places[i] * size + places[j]];
    return { mean: Float64Array.from(places, (place) => fitted.mean[place]), covariance };
  }

  forecast(request: ForecastRequest): BlendForecast {
    const { state } = this;
    const window = state.pasts[0].returns.length;
    return new MoveTables(request, {
      window,
      firstBar: state.filter.bar - window,
      correlationWeights: this.settings.correlation === "ccc" ? CONSTANT_WEIGHTS : USUAL_WEIGHTS,
      space: (name) => this.buffer(`${name} ${request.key}`, window * state.pasts.length),
      symbolAt: (asset) => {
        const place = this.places[asset];
        return {
          past: { ...state.pasts[place], residuals: residualsOf(state, place) },
          volatility: this.volatility(asset),
          leverage: leverageOf(state, place),
          nextMean: state.filter.margins[place].mean,
          lastingMean: this.parameters.margins[place].parameters.mu,
        };
      },
    });
  }

  bands({ losses, setting }: BandRequest): BandModel | undefined {
    const { bands } = this.settings;
    return bands && blendBands(losses, setting.tailProbabilities, bands.confidence);
  }

  describe(): FitDescription {
    const bySymbol = this.places.map((place) => this.parameters.margins[place]);
    // A BEKK's entries are named by the margins, so those must keep its order.
    const model =
      this.parameters.bekk?.isDiagonal === false ? this.parameters : { ...this.parameters, margins: bySymbol };
    return { estimates: jointEstimates(model), hasOwnMoments: true };
  }
}
