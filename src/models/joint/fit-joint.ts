import { meanSquare } from "../../math/moments.js";
import type { DccWeights } from "../correlation/dcc-target.js";
import { CORRELATIONS, type CorrelationName, type DccFit, estimateTarget, fitDcc } from "../correlation/fit-dcc.js";
import { FitError } from "../fit-error.js";
import { fillGaps, fitGapModel, type GapModel } from "../gaps.js";
import { observedValues, rowsOf, type Sample, type Series } from "../sample.js";
import {
  fitGarch,
  type GarchFit,
  type MarginParameters,
  NORMAL_SHAPE,
  VARIANCE_FLOOR,
} from "../volatility/fit-garch.js";
import { ewmaParameters } from "../volatility/forms/ewma.js";
import { filterSeries, type GarchParameters } from "../volatility/garch.js";
import { DEFAULT_GARCH, type GarchSpecification } from "../volatility/specification.js";
import { capResidual, type JointModel, type Margin } from "./joint-filter.js";

export interface JointSpecification extends GarchSpecification {
  readonly correlation: CorrelationName;
}

export const DEFAULT_JOINT: JointSpecification = { ...DEFAULT_GARCH, correlation: "cdcc" };

export interface CalibratedModel {
  readonly model: JointModel;
  /** Repairs and approximations, for the log. */
  readonly notes: readonly string[];
  /** Parts that were refused, each with what took its place. */
  readonly faults: readonly string[];
}

export interface JointFit extends CalibratedModel {
  /** Undefined where refused. */
  readonly marginFits: readonly (GarchFit | undefined)[];
  readonly dccFit: DccFit | undefined;
}

/** Fits each margin and then the correlations. A part that is refused keeps its parameters from `previous`. */
export function fitJoint(sample: Sample, choices: Partial<JointSpecification> = {}, previous?: JointModel): JointFit {
  const specification = { ...DEFAULT_JOINT, ...choices };
  const faults: string[] = [];
  const lastGood = new Map(previous?.margins.map(({ symbol, parameters }) => [symbol, parameters]));
  const marginFits = sample.map((series) => {
    const last = lastGood.get(series.symbol);
    return attempt(faults, series.symbol, last ? KEPT : "EWMA stands in", () =>
      fitGarch(observedValues(series), specification, last),
    );
  });
  const fallback = { ...ewmaParameters(specification.decay), ...HEAVY_SHAPE };
  const margins = sample.map((series, i) =>
    marginOf(series, marginFits[i]?.parameters ?? lastGood.get(series.symbol) ?? fallback),
  );
  const joined = joinMargins(margins, standardise(sample, margins), specification, previous);
  return {
    ...joined,
    notes: [
      ...sample.flatMap(({ symbol }, i) => marginFits[i]?.notes.map((note) => `${symbol}: ${note}`) ?? []),
      ...joined.notes,
    ],
    faults: [...faults, ...joined.faults],
    marginFits,
  };
}

/** The second stage: the correlations of the margins' residuals. */
export function joinMargins(
  margins: readonly Margin[],
  { residuals, gaps }: Standardised,
  { correlation, distribution }: Pick<JointSpecification, "correlation" | "distribution">,
  previous: JointModel | undefined,
): Omit<JointFit, "marginFits"> {
  const faults: string[] = [];
  const studentT = distribution !== "normal" && margins.length > 1;
  const dccFit = attempt(faults, "correlation", previous ? KEPT : "constant correlations stand in", () =>
    fitDcc(residuals, { correlation, studentT }, previous?.joint),
  );
  const { corrected } = CORRELATIONS[correlation];
  const { a, b, nu } = dccFit?.parameters ?? previous?.joint ?? { a: 0, b: 0, ...HEAVY_SHAPE };
  const { target, notes } = dccFit
    ? { ...dccFit.parameters, ...dccFit }
    : estimateTarget(residuals, { a, b }, corrected);
  return {
    model: {
      margins,
      gaps,
      joint: { a, b, corrected, target, nu: margins.length > 1 ? nu : margins[0].parameters.nu },
    },
    notes,
    faults,
    dccFit,
  };
}

/** Undefined for a fit that is refused, which joins `faults` with what takes its place. */
export function attempt<T>(faults: string[], part: string, instead: string, fit: () => T): T | undefined {
  try {
    return fit();
  } catch (error) {
    if (!(error instanceof FitError)) throw error;
    faults.push(`${part}: ${error.message}; ${instead}`);
    return undefined;
  }
}

export const KEPT = "the last good parameters stay";
/** A cautious tail for a t model that has no estimate of its own. */
export const HEAVY_SHAPE = { nu: 4, lambda: 0 } as const;

/** A model whose dynamics are given, so that only its target correlations come from the sample. */
export function calibrateJoint(
  sample: Sample,
  parametersOf: (returns: Float64Array) => GarchParameters,
  { a, b }: DccWeights,
): CalibratedModel {
  const margins = sample.map((series) =>
    marginOf(series, { ...parametersOf(observedValues(series)), ...NORMAL_SHAPE }),
  );
  const { residuals, gaps } = standardise(sample, margins);
  const { target } = estimateTarget(residuals, { a, b }, true);
  return {
    model: { margins, gaps, joint: { a, b, corrected: true, target, nu: NORMAL_SHAPE.nu } },
    notes: [],
    faults: [],
  };
}

export function marginOf(series: Series, parameters: MarginParameters): Margin {
  const returns = observedValues(series);
  const minVariance = returns.length > 0 ? VARIANCE_FLOOR * meanSquare(returns) : 0;
  // Copies share one shape in V8, which objects made by spreading do not; a filter reads them many times faster.
  return { symbol: series.symbol, parameters: structuredClone(parameters), minVariance };
}

/** Each symbol's standardised residuals, with the gaps filled. */
interface Standardised {
  readonly residuals: readonly Float64Array[];
  readonly gaps: GapModel;
}

function standardise(sample: Sample, margins: readonly Margin[]): Standardised {
  const gapped = sample.map((series, i) => {
    const { residuals } = filterSeries(margins[i].parameters, observedValues(series), margins[i].minVariance);
    const values = new Float64Array(series.values.length);
    for (let t = 0, next = 0; t < values.length; t++)
      if (series.observed[t]) values[t] = capResidual(residuals[next++]);
    return { ...series, values };
  });
  return fillResiduals(gapped);
}

/** Overwrites the gaps. */
export function fillResiduals(gapped: Sample): Standardised {
  const gaps = fitGapModel(gapped);
  const residuals = gapped.map(({ values }) => values);
  if (!gapped.some(({ observed }) => observed.includes(0))) return { residuals, gaps };
  let t = 0;
  for (const { values, observed } of rowsOf(gapped)) {
    fillGaps(gaps, values, observed, t);
    for (let i = 0; i < values.length; i++) gapped[i].values[t] = values[i];
    t++;
  }
  return { residuals, gaps };
}
