import { toRows } from "../../math/matrix/products.js";
import { FitError } from "../fit-error.js";
import { type JointFitReport, reportJointFit, reportSeriesFit, type SeriesFitReport } from "../joint/fit-report.js";
import { initialJointState, JointFilter } from "../joint/joint-filter.js";
import { forecastMoments } from "../joint/joint-forecast.js";
import { jointLogLikelihood } from "../joint/joint-likelihood.js";
import { observedValues, type Sample } from "../sample.js";
import { unitSteps } from "../steps.js";
import { coefficientsOf } from "./coefficients.js";
import type { Coefficients } from "./equation.js";
import { fitDynamics, type Stages } from "./fit-dynamics.js";
import { standardErrorsOf } from "./sandwich.js";
import { DEFAULT_DYNAMICS, type DynamicsSpecification, isBasic } from "./specification.js";

/** @throws FitError if any part is refused. */
export function reportFit(sample: Sample, choices: Partial<DynamicsSpecification>): SeriesFitReport | JointFitReport {
  const specification = { ...DEFAULT_DYNAMICS, ...choices };
  if (isBasic(specification))
    return sample.length === 1 ? reportSeriesFit(sample[0], specification) : reportJointFit(sample, specification);
  const sorted = sample.toSorted((a, b) => (a.symbol < b.symbol ? -1 : 1));
  const { model, stages, faults, notes } = fitDynamics(sorted, specification);
  if (!stages || faults.length > 0)
    throw new FitError("implausible", faults.map((fault) => fault.slice(0, fault.lastIndexOf(";"))).join("; "));
  const places = sample.map((series) => sorted.indexOf(series));
  const margins = places.map((i) => describeMargin(stages, i));
  const studentT = specification.distribution !== "normal";
  const filter = new JointFilter(initialJointState(model, sorted));
  const logLikelihood = jointLogLikelihood(filter, sorted, studentT);
  const { mean, covariance } = forecastMoments(filter, unitSteps(sorted.length, 1));
  if (sample.length === 1 && !stages.bekk) {
    const own = stages.margins.fits[0].at(-1)?.logLikelihood ?? logLikelihood;
    const observations = observedValues(sample[0]).length;
    return { observations, ...margins[0], logLikelihood: own, nextMean: mean[0], nextVariance: covariance[0], notes };
  }
  const byMargin = (key: "parameters" | "standardErrors"): Record<string, Coefficients> =>
    Object.fromEntries(sample.map(({ symbol }, i) => [symbol, margins[i][key]]));
  const { a, b, nu } = model.joint;
  const { bekk, dcc } = stages;
  const rows = toRows(covariance, sorted.length);
  return {
    observations: sorted[0].values.length,
    parameters: {
      ...(bekk ? { bekk: bekk.coefficients } : { a, b }),
      nu: studentT ? nu : undefined,
      margins: byMargin("parameters"),
    },
    standardErrors: {
      ...(bekk && { bekk: standardErrorsOf(bekk.errors("observed")) }),
      ...dcc?.standardErrors(),
      margins: byMargin("standardErrors"),
    },
    logLikelihood,
    nextMean: places.map((i) => mean[i]),
    nextCovariance: places.map((i) => places.map((j) => rows[i][j])),
    notes,
  };
}

function describeMargin(
  { margins }: Stages,
  asset: number,
): { parameters: Coefficients; standardErrors: Coefficients } {
  const fits = margins.fits[asset];
  const coefficients = coefficientsOf(margins.equations[asset]);
  return {
    parameters: Object.fromEntries(
      fits.flatMap(({ estimated }) => estimated.map((name) => [name, coefficients[name]])),
    ),
    standardErrors: Object.fromEntries(fits.flatMap((fit) => Object.entries(standardErrorsOf(fit.errors("observed"))))),
  };
}
