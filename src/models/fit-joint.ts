import { meanSquare } from "../math/moments.js";
import type { DccWeights } from "./correlation/dcc-target.js";
import { CORRELATIONS, type CorrelationName, type DccFit, estimateTarget, fitDcc } from "./correlation/fit-dcc.js";
import { FitError } from "./fit-error.js";
import { fillGaps, fitGapModel, type GapModel } from "./gaps.js";
import { capResidual, type JointModel, type Margin } from "./joint-filter.js";
import { observedValues, rowsOf, type Sample, type Series } from "./sample.js";
import {
  fitGarch,
  type GarchFit,
  type MarginParameters,
  NORMAL_SHAPE,
  VARIANCE_FLOOR,
} from "./volatility/fit-garch.js";
import { filterSeries, type GarchParameters } from "./volatility/garch.js";
import { DEFAULT_GARCH, ewmaParameters, type GarchSpecification } from "./volatility/specification.js";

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
  const attempt = <T>(part: string, instead: string, fit: () => T): T | undefined => {
    try {
      return fit();
    } catch (error) {
      if (!(error instanceof FitError)) throw error;
      faults.push(`${part}: ${error.message}; ${instead}`);
      return undefined;
    }
  };

  const lastGood = new Map(previous?.margins.map(({ symbol, parameters }) => [symbol, parameters]));
  const marginFits = sample.map((series) => {
    const last = lastGood.get(series.symbol);
    return attempt(series.symbol, last ? KEPT : "EWMA stands in", () =>
      fitGarch(observedValues(series), specification, last),
    );
  });
  const standIn = { ...ewmaParameters(specification.decay), ...HEAVY_SHAPE };
  const margins = sample.map((series, i) =>
    marginOf(series, marginFits[i]?.parameters ?? lastGood.get(series.symbol) ?? standIn),
  );
  const { residuals, gaps } = standardise(sample, margins);

  const { correlation, distribution } = specification;
  const studentT = distribution !== "normal" && sample.length > 1;
  const dccFit = attempt("correlation", previous ? KEPT : "constant correlations stand in", () =>
    fitDcc(residuals, { correlation, studentT }, previous?.joint),
  );
  const { corrected } = CORRELATIONS[correlation];
  const { a, b, nu } = dccFit?.parameters ?? previous?.joint ?? { a: 0, b: 0, ...HEAVY_SHAPE };
  const { target, notes } = dccFit
    ? { ...dccFit.parameters, ...dccFit }
    : estimateTarget(residuals, { a, b }, corrected);
  return {
    model: { margins, gaps, joint: { a, b, corrected, target, nu: sample.length > 1 ? nu : margins[0].parameters.nu } },
    notes: [
      ...sample.flatMap(({ symbol }, i) => marginFits[i]?.notes.map((note) => `${symbol}: ${note}`) ?? []),
      ...notes,
    ],
    faults,
    marginFits,
    dccFit,
  };
}

const KEPT = "the last good parameters stay";
/** A cautious tail for a t model that has no estimate of its own. */
const HEAVY_SHAPE = { nu: 4, lambda: 0 } as const;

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

function marginOf(series: Series, parameters: MarginParameters): Margin {
  const returns = observedValues(series);
  const minVariance = returns.length > 0 ? VARIANCE_FLOOR * meanSquare(returns) : 0;
  return { symbol: series.symbol, parameters, minVariance };
}

/** Each symbol's standardised residuals, with the gaps filled. */
function standardise(sample: Sample, margins: readonly Margin[]): { residuals: Float64Array[]; gaps: GapModel } {
  const gapped = sample.map((series, i) => {
    const { residuals } = filterSeries(margins[i].parameters, observedValues(series), margins[i].minVariance);
    let next = 0;
    return {
      ...series,
      values: series.values.map((_, t) => (series.observed[t] ? capResidual(residuals[next++]) : 0)),
    };
  });
  const gaps = fitGapModel(gapped);
  let t = 0;
  for (const { values, observed } of rowsOf(gapped)) {
    fillGaps(gaps, values, observed, t);
    for (let i = 0; i < values.length; i++) gapped[i].values[t] = values[i];
    t++;
  }
  return { residuals: gapped.map(({ values }) => values), gaps };
}
