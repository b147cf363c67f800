import { toCorrelation } from "../../math/matrix/products.js";
import { estimatedNames, gradientOf, type Problem } from "../../math/optimise/likelihood.js";
import { advanceDcc } from "../correlation/dcc.js";
import { type DccSpecification, dccProblem, estimateTarget } from "../correlation/fit-dcc.js";
import { groupCount, inRingOrder, sumByGroup } from "../influence/groups.js";
import type { JointModel } from "../joint/joint-filter.js";
import type { Sample } from "../sample.js";
import { coefficientsOf, withCoefficients } from "./coefficients.js";
import type { Coefficients } from "./equation.js";
import { residualsUnder, type Stages, withBekk } from "./fit-dynamics.js";
import { overAllBars } from "./fit-margins.js";
import { type Errors, errorsByBar, mapValues, outerScores } from "./sandwich.js";
import { isBekk } from "./specification.js";

/** Small enough that a filter's answer is linear in it, and far above rounding error. */
export const NUDGE = 1e-6;

/**
 * For each group of the window's bars, the model moved by `NUDGE` times what that group adds to its error. Undefined if
 * a part was refused, as the error of its fallback is not known. Bar t is counted at `firstBar + t`, as in the rings.
 */
export function nudgedModels(
  model: JointModel,
  stages: Stages,
  sample: Sample,
  firstBar: number,
): JointModel[] | undefined {
  const { margins, bekk, dcc, specification } = stages;
  const at = bekk?.at;
  if (margins.faults.length > 0 || (bekk ? !at : !dcc)) return undefined;
  const grouped = (byBar: Float64Array): Float64Array => sumByGroup(inRingOrder(byBar, firstBar));
  const ofMargins = margins.fits.map((fits, i): Errors => {
    const byReturn = Object.fromEntries(fits.flatMap((fit) => Object.entries(fit.errors("expected"))));
    return mapValues(byReturn, (terms) => grouped(overAllBars(sample[i], terms)));
  });
  const ofBekk = mapValues(bekk?.errors("expected") ?? {}, grouped);
  const models = Array.from({ length: groupCount(sample[0].values.length) }, (_, g): JointModel => {
    const own = model.margins.map((margin, i) => {
      const { parameters } = margin;
      return {
        ...margin,
        parameters: withCoefficients(parameters, nudged(coefficientsOf(parameters), ofMargins[i], g)),
      };
    });
    const first = { ...model, margins: own };
    return bekk && at ? withBekk(first, at(nudged(bekk.coefficients, ofBekk, g))) : first;
  });
  if (sample.length === 1 && !bekk)
    return models.map((own) => ({ ...own, joint: { ...own.joint, nu: own.margins[0].parameters.nu } }));
  if (!dcc) return models;
  const { correlation, distribution } = specification;
  const form: DccSpecification = {
    correlation: isBekk(correlation) ? "ccc" : correlation,
    studentT: distribution !== "normal",
  };
  return withSecondStage(model, models, form, sample, grouped);
}

function nudged(coefficients: Coefficients, errors: Errors, group: number): Coefficients {
  return mapValues(errors, (terms, name) => coefficients[name] + NUDGE * terms[group]);
}

/** The correlation's parameters err by their own scores, and by what the first stage's error does to the residuals. */
function withSecondStage(
  model: JointModel,
  models: readonly JointModel[],
  form: DccSpecification,
  sample: Sample,
  grouped: (byBar: Float64Array) => Float64Array,
): JointModel[] {
  const { a, b, nu, corrected } = model.joint;
  const at = { a, b, nu };
  const isWhitened = model.bekk !== undefined;
  const residuals = residualsUnder(model, sample, isWhitened);
  const problem: Problem<string> = dccProblem(residuals, form);
  const names = estimatedNames(problem);
  const gradient = gradientOf(problem, at);
  const moved = models.map((own) => residualsUnder(own, sample, isWhitened));
  const shifts = moved.map(
    (own): Coefficients => (names.length > 0 ? gradientOf(dccProblem(own, form), at) : gradient),
  );
  const { byBar, information } = outerScores({ problem, at });
  const scores = names.map((name, k) =>
    grouped(byBar[k]).map((own, g) => own + (shifts[g][name] - gradient[name]) / NUDGE),
  );
  const errors = errorsByBar({ problem, at, scores: () => ({ byBar: scores, information }) }, "observed");
  const surprises = isWhitened ? undefined : targetSurprises(model, residuals).map(grouped);
  return models.map((own, g) => {
    const joint = { ...own.joint, ...nudged(at, errors, g) };
    if (!surprises) return { ...own, joint };
    const { target } = estimateTarget(moved[g], joint, corrected);
    for (let k = 0; k < target.length; k++) target[k] += NUDGE * surprises[k][g];
    return { ...own, joint: { ...joint, target: corrected ? toCorrelation(target, sample.length, target) : target } };
  });
}

/** By entry and bar. The mean of v·vᵀ errs by (1 − b) / (1 − a − b) times the mean of v·vᵀ less its forecast. */
function targetSurprises({ joint }: JointModel, residuals: readonly Float64Array[]): Float64Array[] {
  const [size, bars] = [residuals.length, residuals[0].length];
  const weight = (1 - joint.b) / (1 - joint.a - joint.b) / bars;
  const [q, forecast] = [joint.target.slice(), joint.target.slice()];
  const [row, innovation] = [new Float64Array(size), new Float64Array(size)];
  const surprises = Array.from(q, () => new Float64Array(bars));
  for (let t = 0; t < bars; t++) {
    for (let i = 0; i < size; i++) row[i] = residuals[i][t];
    if (joint.corrected) forecast.set(q);
    else toCorrelation(q, size, forecast);
    advanceDcc(joint, q, row, innovation);
    for (let k = 0; k < q.length; k++)
      surprises[k][t] = weight * (innovation[Math.floor(k / size)] * innovation[k % size] - forecast[k]);
  }
  return surprises;
}
