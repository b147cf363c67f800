import { ROOTS, type Root, type RootKind } from "../../math/matrix/roots.js";
import { Random } from "../../math/sampling/random.js";
import type { DynamicsFit } from "../../models/dynamics/fit-dynamics.js";
import { nudgedModels } from "../../models/dynamics/nudged-models.js";
import { DEFAULT_DYNAMICS, isBasic } from "../../models/dynamics/specification.js";
import { type FullInfluence, fullInfluence } from "../../models/influence/full-influence.js";
import { type FittedWindow, type JointInfluence, jointInfluence } from "../../models/influence/joint-influence.js";
import type { JointSlopes } from "../../models/influence/joint-slopes.js";
import type { Tangent } from "../../models/influence/tangent.js";
import type { JointFilter, JointModel } from "../../models/joint/joint-filter.js";
import type { Sample } from "../../models/sample.js";
import type { Steps } from "../../models/steps.js";
import type { Buffers } from "../buffers.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import { asymptoticBands } from "./asymptotic.js";
import type { BandModel, BandRequest, BandUse } from "./band.js";
import { BookErrors, type ErrorModel } from "./book-errors.js";
import { FullBookErrors } from "./full-book-errors.js";
import { HorizonErrors, marginsByShadows, marginsBySlopes } from "./horizon-errors.js";
import { lawQuantileError, pooledQuantileError, residualSizeError } from "./quantile-errors.js";
import { Resampler } from "./resample.js";
import type { BandOptions, BandSettings } from "./settings.js";
import { followWindow, type ShadowState, type Shadows } from "./shadows.js";
import { bandsFromDraws, spreadFactor } from "./spread.js";
import { unconditionalBands } from "./unconditional.js";

/**
 * Where a method's quantile comes from: each book's own replayed residuals, all residuals pooled, a fitted law, or past
 * returns as they are.
 */
export type QuantileSource = "book" | "pool" | "law" | "returns";

export interface FitErrors {
  /** One of these two, by the size of the universe. */
  readonly full?: FullInfluence;
  readonly influence?: JointInfluence;
  /** For a pooled quantile. */
  readonly sizeError: Float64Array | undefined;
}

/** What the bands read of a fitted model. */
export interface BandedModel {
  readonly parameters: JointModel;
  readonly methodSettings: BandOptions;
  readonly filter: JointFilter;
  readonly tangent: Tangent | undefined;
  readonly shadows: Shadows | undefined;
  readonly state: {
    readonly memoryKind: string | undefined;
    readonly memory: Float64Array;
    readonly slopes?: JointSlopes;
    readonly errors?: FitErrors;
  };
  readonly replicas: readonly { forecast(request: ForecastRequest): Forecast }[];
  forecast(request: ForecastRequest): Forecast;
  root(): Root | undefined;
  buffer(key: string, length: number): Float64Array;
}

/** The cross terms take a copy of the correlation's recursion for each group of bars. */
const MAX_SYMBOLS_FOR_CROSS_TERMS = 20;
/** Each group of bars takes a whole filter. */
const MAX_SYMBOLS_FOR_SHADOWS = 10;
const TOO_MANY_FOR_SHADOWS = `these dynamics have asymptotic bands up to ${MAX_SYMBOLS_FOR_SHADOWS} symbols`;
/** Each draw is a whole model, which is fitted, kept and run on every bar. */
const MAX_BOOTSTRAP_SYMBOLS = 50;
const MAX_BOOTSTRAP_RESIDUALS = 10_000_000;

/** Why a series has no band, if it has none. */
export function whyNoBand(source: QuantileSource, methodSettings: BandOptions, use: BandUse): string | undefined {
  if (!methodSettings.bands) return "its bands are off";
  if (source === "returns") return undefined;
  if (use.symbols > MAX_SYMBOLS_FOR_SHADOWS && !isBasic({ ...DEFAULT_DYNAMICS, ...methodSettings })) {
    if (methodSettings.bands.method !== "bootstrap" || use.symbols > MAX_BOOTSTRAP_SYMBOLS)
      return `${TOO_MANY_FOR_SHADOWS}, and bands: bootstrap up to ${MAX_BOOTSTRAP_SYMBOLS}`;
  }
  if (methodSettings.bands.method === "bootstrap") return undefined;
  return use.isCurved ? "a book with options needs bands: bootstrap" : undefined;
}

/** How the parameters' errors are to be worked out for this sample, with a note if that is not as asked. */
export function planBands(
  source: QuantileSource | undefined,
  methodSettings: BandOptions,
  sample: Sample,
): { method?: BandSettings["method"] | "shadows"; notes: string[] } {
  const { bands } = methodSettings;
  if (!source || source === "returns" || !bands) return { notes: [] };
  const isTooLarge =
    sample.length > MAX_BOOTSTRAP_SYMBOLS ||
    bands.draws * sample.length * sample[0].values.length > MAX_BOOTSTRAP_RESIDUALS;
  if (bands.method === "bootstrap" && !isTooLarge) return { method: "bootstrap", notes: [] };
  const notes =
    bands.method === "bootstrap" ? ["the model is too large to bootstrap, so its bands are asymptotic"] : [];
  if (isBasic({ ...DEFAULT_DYNAMICS, ...methodSettings })) return { method: "asymptotic", notes };
  return sample.length <= MAX_SYMBOLS_FOR_SHADOWS
    ? { method: "shadows", notes }
    : { notes: [...notes, `there is no band: ${TOO_MANY_FOR_SHADOWS}`] };
}

/** Undefined where a part of the fit was refused. */
export function fitShadows(
  { model, stages }: DynamicsFit,
  state: BandedModel["state"],
  { sample, firstBar }: Omit<FittedWindow, "residuals">,
): ShadowState | undefined {
  const nudged = stages && nudgedModels(model, stages, sample, firstBar);
  return nudged && followWindow(model, nudged, { sample, firstBar, rootKind: rootKindOf(state) });
}

export function fitErrors(
  source: QuantileSource | undefined,
  { parameters, methodSettings, state }: BandedModel,
  window: FittedWindow,
): FitErrors | undefined {
  const specification = { ...DEFAULT_DYNAMICS, ...methodSettings };
  if (!isBasic(specification)) return undefined;
  if (window.sample.length <= MAX_SYMBOLS_FOR_CROSS_TERMS) {
    const full = fullInfluence(parameters, specification, window, rootKindOf(state));
    return { full, sizeError: source === "pool" ? residualSizeError(full.level, full.whitening) : undefined };
  }
  // Replayed residuals all but cancel the target's error.
  const influence = jointInfluence(parameters, specification, window, source !== "book");
  return { influence, sizeError: source === "pool" ? residualSizeError(influence.level, undefined) : undefined };
}

function rootKindOf({ memoryKind }: BandedModel["state"]): RootKind | undefined {
  return ROOTS.find((kind) => kind === memoryKind);
}

/**
 * Francq and Zakoïan's conditional bootstrap.
 * @param replicate Fits a drawn window, and runs those parameters over the real one.
 */
export function drawReplicas<Replica>(
  source: QuantileSource | undefined,
  { parameters, methodSettings, state, filter }: BandedModel,
  sample: Sample,
  replicate: (drawn: Sample) => Replica,
): Replica[] {
  const resampler = new Resampler(parameters, sample, rootKindOf(state) ?? "cholesky", source === "pool");
  const random = new Random(filter.state.bar);
  return Array.from({ length: methodSettings.bands?.draws ?? 0 }, () => replicate(resampler.draw(random)));
}

export function bandModelOf(source: QuantileSource, model: BandedModel, request: BandRequest): BandModel | undefined {
  const { methodSettings, replicas } = model;
  const { bands } = methodSettings;
  if (!bands) return undefined;
  if (replicas.length > 0) {
    const models = replicas.map((replica) => request.lossesUnder(replica));
    const factor = spreadFactor(models.length, bands.confidence);
    return (holdings, tails) =>
      bandsFromDraws(
        tails,
        models.map((losses) => losses.tails(holdings)),
        factor,
      );
  }
  if (source === "returns") return unconditionalBands(model, request, bands);
  const { forecastRequest } = request;
  const errors = forecastRequest.count === 1 ? errorModelOf(source, model) : horizonErrorsOf(model, forecastRequest);
  return errors && asymptoticBands(request, errors, sharedQuantileErrors(source, model, request), bands.confidence);
}

export function errorModelOf(source: QuantileSource, model: BandedModel): ErrorModel | undefined {
  const { filter, tangent, state } = model;
  const { full, influence } = state.errors ?? {};
  if (model.shadows)
    return { hasCrossTerms: true, of: model.shadows.bookErrors(source === "book" ? model.root() : undefined) };
  if (tangent) {
    const root = source === "book" ? model.root() : undefined;
    return new FullBookErrors(tangent, root && full?.whitening && { ...full.whitening, root: root.matrix });
  }
  if (!state.slopes || !influence) return undefined;
  const isRelative = source === "book";
  const buffer: Buffers = (key, length) => model.buffer(isRelative ? `relative ${key}` : key, length);
  return new BookErrors(filter, state.slopes, influence, isRelative, buffer);
}

/** A sum of many residuals has the model's own variance, so that replaying them cancels none of its error. */
function horizonErrorsOf(model: BandedModel, steps: Steps): ErrorModel | undefined {
  const { filter, shadows, state } = model;
  const nextBar = errorModelOf("law", model);
  if (!nextBar) return undefined;
  if (shadows) return new HorizonErrors(filter, nextBar, marginsByShadows(filter, shadows.filters, steps));
  const { full, influence } = state.errors ?? {};
  const margins = (full?.tangent.directions ?? influence)?.margins;
  const groups = (full ?? influence)?.level.length;
  if (!state.slopes || !margins || !groups) return undefined;
  return new HorizonErrors(filter, nextBar, marginsBySlopes(filter, state.slopes.margins, margins, groups, steps));
}

function sharedQuantileErrors(
  source: QuantileSource,
  { state, filter, shadows }: BandedModel,
  { forecast, forecastRequest }: BandRequest,
): Float64Array[] | undefined {
  if (forecast.kind !== "elliptical") return undefined;
  const sizeError = source === "pool" ? (shadows?.sizeError() ?? state.errors?.sizeError) : undefined;
  const nuErrors = shadows?.nuErrors() ?? (state.errors?.full ?? state.errors?.influence)?.nu;
  const { tails, nu } = forecast;
  if (sizeError) return tails.map((tail) => pooledQuantileError(state.memory, filter.size, tail, sizeError));
  if (nu === undefined || !nuErrors) return undefined;
  return tails.map((tail, level) => lawQuantileError(nu, nuErrors, forecastRequest.tailProbabilities[level], tail));
}
