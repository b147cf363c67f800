import { Random } from "../../math/random.js";
import { DEFAULT_JOINT } from "../../models/fit-joint.js";
import {
  type FittedWindow,
  hasInfluence,
  type JointInfluence,
  jointInfluence,
} from "../../models/influence/joint-influence.js";
import type { Sample } from "../../models/sample.js";
import type { Filtered, FilteredState } from "../methods/filtered.js";
import { asymptoticBands } from "./asymptotic.js";
import type { BandModel, BandRequest, BandUse } from "./band.js";
import { BookErrors } from "./book-errors.js";
import { lawQuantileError, pooledQuantileError, residualSizeError } from "./quantile-errors.js";
import { Resampler } from "./resample.js";
import type { BandOptions, BandSettings } from "./settings.js";
import { bandsFromDraws, spreadFactor } from "./spread.js";
import { unconditionalBands } from "./unconditional.js";

/**
 * Where a method's quantile comes from: each book's own replayed residuals, all residuals pooled, a fitted law, or past
 * returns as they are.
 */
export type QuantileSource = "book" | "pool" | "law" | "returns";

export interface FitErrors {
  readonly influence: JointInfluence;
  /** For a pooled quantile. */
  readonly sizeError: Float64Array | undefined;
}

/** Replayed residuals all but cancel the target's error, and beyond this size what is left is not worth its cost. */
const MAX_SYMBOLS_FOR_REPLAYED_TARGET = 20;
/** Each draw is a whole model, which is fitted, kept and run on every bar. */
const MAX_BOOTSTRAP_SYMBOLS = 50;
const MAX_BOOTSTRAP_RESIDUALS = 10_000_000;

/** Why a series has no band, if it has none. */
export function whyNoBand(source: QuantileSource, options: BandOptions, use: BandUse): string | undefined {
  if (!options.bands) return "its bands are off";
  if (source === "returns") return use.isOneBar ? undefined : "it has bands for a horizon of one bar only";
  if (!hasInfluence({ ...DEFAULT_JOINT, ...options }))
    return "there are no bands for its kind of mean, volatility or correlation";
  if (options.bands.method === "bootstrap") return undefined;
  if (!use.isOneBar) return "a horizon of more than one bar needs bands: bootstrap";
  return use.isCurved ? "a book with options needs bands: bootstrap" : undefined;
}

/** How the parameters' errors are to be worked out for this sample, with a note if that is not as asked. */
export function planBands(
  source: QuantileSource | undefined,
  options: BandOptions,
  sample: Sample,
): { method?: BandSettings["method"]; notes: string[] } {
  const { bands } = options;
  if (!source || source === "returns" || !bands || !hasInfluence({ ...DEFAULT_JOINT, ...options }))
    return { notes: [] };
  const isTooLarge =
    sample.length > MAX_BOOTSTRAP_SYMBOLS ||
    bands.draws * sample.length * sample[0].values.length > MAX_BOOTSTRAP_RESIDUALS;
  return bands.method === "bootstrap" && isTooLarge
    ? { method: "asymptotic", notes: ["the model is too large to bootstrap, so its bands are asymptotic"] }
    : { method: bands.method, notes: [] };
}

export function fitErrors(
  source: QuantileSource | undefined,
  { parameters, options, state }: Filtered,
  window: FittedWindow,
): FitErrors {
  const withTarget = source !== "book" || window.sample.length <= MAX_SYMBOLS_FOR_REPLAYED_TARGET;
  const influence = jointInfluence(parameters, { ...DEFAULT_JOINT, ...options }, window, withTarget);
  const sizeError = source === "pool" ? residualSizeError(influence, state.memoryKind !== "residuals") : undefined;
  return { influence, sizeError };
}

/**
 * Francq and Zakoïan's conditional bootstrap.
 * @param replicate Fits a drawn window, and runs those parameters over the real one.
 */
export function drawReplicas(
  source: QuantileSource | undefined,
  { parameters, options, state }: Filtered,
  sample: Sample,
  replicate: (drawn: Sample) => FilteredState,
): FilteredState[] {
  const rootKind = state.memoryKind === "symmetric" ? "symmetric" : "cholesky";
  const resampler = new Resampler(parameters, sample, rootKind, source === "pool");
  const random = new Random(state.filter.bar);
  return Array.from({ length: options.bands?.draws ?? 0 }, () => replicate(resampler.draw(random)));
}

export function bandModelOf(source: QuantileSource, filtered: Filtered, request: BandRequest): BandModel | undefined {
  const { options, state, replicas, filter } = filtered;
  const { outlook } = request;
  const { bands } = options;
  if (!bands) return undefined;
  if (replicas.length > 0) {
    const models = replicas.map((replica) => request.lossesUnder(replica.forecast(outlook)));
    const factor = spreadFactor(models.length, bands.confidence);
    return (holdings, tails) =>
      bandsFromDraws(
        tails,
        models.map((model) => model.tails(holdings)),
        factor,
      );
  }
  if (outlook.count > 1) return undefined;
  if (source === "returns") return unconditionalBands(request, bands);
  if (!state.slopes || !state.errors) return undefined;
  const errors = new BookErrors(filter, state.slopes, state.errors.influence, source === "book", (key, length) =>
    filtered.buffer(key, length),
  );
  return asymptoticBands(request, errors, sharedQuantileErrors(filtered, state.errors, request), bands.confidence);
}

function sharedQuantileErrors(
  { state, symbols }: Filtered,
  { influence: { nu: nuErrors }, sizeError }: FitErrors,
  { forecast, outlook }: BandRequest,
): Float64Array[] | undefined {
  if (forecast.kind !== "elliptical") return undefined;
  const { tails, nu } = forecast;
  if (sizeError) return tails.map((tail) => pooledQuantileError(state.memory, symbols.length, tail, sizeError));
  if (nu === undefined || !nuErrors) return undefined;
  return tails.map((tail, level) => lawQuantileError(nu, nuErrors, outlook.tailProbabilities[level], tail));
}
