import { toRows } from "../../math/matrix/products.js";
import { FitError } from "../fit-error.js";
import { observedValues, type Sample, type Series } from "../sample.js";
import { unitSteps } from "../steps.js";
import { fitGarch, type GarchFit } from "../volatility/fit-garch.js";
import { DEFAULT_JOINT, fitJoint, type JointSpecification } from "./fit-joint.js";
import { initialJointState, JointFilter } from "./joint-filter.js";
import { forecastMoments } from "./joint-forecast.js";
import { jointLogLikelihood } from "./joint-likelihood.js";

export type NamedValues = Readonly<Record<string, number | undefined>>;

export interface SeriesFitReport {
  readonly observations: number;
  readonly parameters: NamedValues;
  /** Robust. Absent where the Hessian is singular. */
  readonly standardErrors: NamedValues | undefined;
  readonly logLikelihood: number;
  readonly nextMean: number;
  readonly nextVariance: number;
  readonly notes: readonly string[];
}

interface JointValues {
  readonly a?: number;
  readonly b?: number;
  readonly nu?: number;
  readonly bekk?: NamedValues;
  readonly margins: Readonly<Record<string, NamedValues | undefined>>;
}

export interface JointFitReport {
  readonly observations: number;
  readonly parameters: JointValues;
  /** Those of a, b and nu take the margins as known. */
  readonly standardErrors: JointValues;
  readonly logLikelihood: number;
  /** In the order of the sample. */
  readonly nextMean: readonly number[];
  readonly nextCovariance: readonly (readonly number[])[];
  readonly notes: readonly string[];
}

const NO_ERRORS = "the Hessian is singular, so there are no standard errors";

/** @throws FitError */
export function reportSeriesFit(series: Series, choices: Partial<JointSpecification>): SeriesFitReport {
  return describe(fitGarch(observedValues(series), choices));
}

/** @throws FitError if any part is refused. */
export function reportJointFit(sample: Sample, choices: Partial<JointSpecification>): JointFitReport {
  const sorted = sample.toSorted((a, b) => (a.symbol < b.symbol ? -1 : 1));
  const { model, marginFits, dccFit, faults, notes } = fitJoint(sorted, choices);
  if (!dccFit || faults.length > 0)
    throw new FitError("implausible", faults.map((fault) => fault.slice(0, fault.lastIndexOf(";"))).join("; "));
  const places = sample.map((series) => sorted.indexOf(series));
  const margins = places.flatMap((i) => marginFits[i] ?? []).map(describe);
  const byMargin = (key: "parameters" | "standardErrors"): JointValues["margins"] =>
    Object.fromEntries(sample.map(({ symbol }, i) => [symbol, margins[i][key]]));
  const filter = new JointFilter(initialJointState(model, sorted));
  const isStudentT = (choices.distribution ?? DEFAULT_JOINT.distribution) !== "normal";
  const logLikelihood = jointLogLikelihood(filter, sorted, isStudentT);
  const { mean, covariance } = forecastMoments(filter, unitSteps(sorted.length, 1));
  const rows = toRows(covariance, sorted.length);
  const { a, b, nu } = model.joint;
  const errors = dccFit.standardErrors();
  return {
    observations: sorted[0].values.length,
    parameters: { a, b, nu: isStudentT ? nu : undefined, margins: byMargin("parameters") },
    standardErrors: { ...errors, margins: byMargin("standardErrors") },
    logLikelihood,
    nextMean: places.map((i) => mean[i]),
    nextCovariance: places.map((i) => places.map((j) => rows[i][j])),
    notes: [...notes, ...(errors ? [] : [`correlation: ${NO_ERRORS}`])],
  };
}

function describe({
  parameters,
  estimated,
  standardErrors,
  logLikelihood,
  next,
  residuals,
  notes,
}: GarchFit): SeriesFitReport {
  const errors = standardErrors();
  const shown = new Set([
    ...estimated.filter((name) => name === "mu" || name === "phi"),
    "omega",
    "alpha",
    ...estimated,
    "beta",
  ] as const);
  return {
    observations: residuals.length,
    parameters: Object.fromEntries([...shown].map((name) => [name, parameters[name]])),
    standardErrors: errors,
    logLikelihood,
    nextMean: next.mean,
    nextVariance: next.variance,
    notes: errors || notes.length > 0 ? notes : [NO_ERRORS],
  };
}
