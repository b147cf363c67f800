import { addScaled } from "../../math/matrix/vectors.js";
import { meanSquare } from "../../math/moments.js";
import { type Estimate, estimatedNames, maximise, type Problem } from "../../math/optimise/likelihood.js";
import { converged } from "../fit-error.js";
import { capResidual } from "../joint/joint-filter.js";
import { ridgePenalty } from "../mean/forms/arma.js";
import { MEANS } from "../mean/forms.js";
import {
  checkSample,
  FITTED_IN_TWO_STEPS,
  fitGarch,
  hasCollapsed,
  NORMAL_SHAPE,
  VARIANCE_FLOOR,
} from "../volatility/fit-garch.js";
import { recursionOf, VOLATILITIES } from "../volatility/forms.js";
import { CONSTANT_UNIT_VARIANCE } from "../volatility/garch.js";
import { INNOVATIONS, type InnovationName, shapeBlocksGivenVariance } from "../volatility/innovations.js";
import { coefficientsOf, rescaled, withCoefficients } from "./coefficients.js";
import {
  type Block,
  type Coefficients,
  type Equation,
  type EquationData,
  type EquationState,
  type Link,
  NO_TERMS,
} from "./equation.js";
import { filterEquation } from "./equation-filter.js";
import { equationLikelihood, normalInformation } from "./equation-likelihood.js";
import { EquationTrace } from "./equation-trace.js";
import { type Errors, errorsByBar, mapValues, outerScores, type Peak } from "./sandwich.js";
import { DEFAULT_DYNAMICS, type EquationSpecification, isBasicEquation } from "./specification.js";

export interface EquationInput extends EquationData {
  readonly links: readonly (EquationData["links"][number] & Omit<Link, "lead" | "spillover">)[];
  /** `mean` is least squares for the mean alone. `variance` keeps the mean of `held`. */
  readonly stage?: { readonly only: "mean" } | { readonly only: "variance"; readonly held: Equation };
}

export interface EquationFit {
  readonly parameters: Equation;
  readonly estimated: readonly string[];
  readonly logLikelihood: number;
  /** By bar of the returns that were given. */
  errors(kind: "observed" | "expected"): Errors;
  readonly notes: readonly string[];
}

/**
 * Any mean and volatility for one series on its own, filtered to its end.
 * @throws FitError when no fit can be trusted.
 */
export function fitSeriesDynamics(
  returns: ArrayLike<number>,
  choices: Partial<EquationSpecification> = {},
  previous?: Equation,
): Omit<EquationFit, "errors"> & { residuals: Float64Array; next: EquationState } {
  const specification = { ...DEFAULT_DYNAMICS, ...choices };
  if (isBasicEquation(specification)) return fitGarch(returns, specification, previous);
  const fit = fitEquation({ returns: Float64Array.from(returns), links: [] }, specification, previous);
  return { ...fit, ...filterEquation(fit.parameters, returns, VARIANCE_FLOOR * meanSquare(returns)) };
}

/**
 * Quasi-maximum likelihood for one equation, on returns of any scale, with the other symbols as regressors.
 * @throws FitError when no fit can be trusted.
 */
export function fitEquation(
  input: EquationInput,
  specification: EquationSpecification,
  previous?: Equation,
): EquationFit {
  const scale = Math.sqrt(meanSquare(input.returns));
  checkSample(input.returns, scale, specification);
  const linkScales = input.links.map(({ returns }) => Math.sqrt(meanSquare(returns)) || 1);
  const toUnit = (equation: Equation): Equation =>
    rescaled(
      equation,
      1 / scale,
      linkScales.map((own) => 1 / own),
    );
  const data = {
    returns: input.returns.map((value) => value / scale),
    links: input.links.map(({ returns, squares }, k) => ({
      returns: returns.map((value) => value / linkScales[k]),
      squares: squares.map((square) => square / linkScales[k] ** 2),
    })),
  };
  const blank = formOf(input, specification, scale);
  const form = toUnit(blank);
  const start = previous && coefficientsOf(toUnit(withCoefficients(blank, coefficientsOf(previous))));
  const { estimate, peak, notes } = search(form, data, specification, input.stage?.only, start);

  const fromUnit = (coefficients: Coefficients): Equation =>
    rescaled(withCoefficients(form, coefficients), scale, linkScales);
  const residuals = residualsOf(withCoefficients(form, estimate.parameters), data);
  const shapeNames =
    input.stage?.only === "mean" ? [] : INNOVATIONS[specification.distribution].blocks.flatMap(({ names }) => names);
  return {
    parameters: withTermsAfterFit(fromUnit(estimate.parameters), residuals),
    estimated: [...new Set([...estimatedNames(peak.problem), ...shapeNames])],
    logLikelihood:
      estimate.logLikelihood - ridgePenalty(estimate.parameters.theta) - residuals.length * Math.log(scale),
    errors: (kind) => mapErrors(errorsByBar(peak, kind), peak.at, (unit) => coefficientsOf(fromUnit(unit))),
    notes,
  };
}

/** An equation with a place for every coefficient, and the values of those that are not estimated. */
function formOf({ links, stage }: EquationInput, specification: EquationSpecification, scale: number): Equation {
  // A mean that is fitted alone has a constant variance, which is a GARCH without weights.
  const volatility = VOLATILITIES[stage?.only === "mean" ? "garch" : specification.volatility];
  const held = stage?.only === "variance" ? stage.held : undefined;
  const terms = {
    theta: held?.terms?.theta ?? 0,
    lags: [],
    links: links.map(({ symbol, asset, typicalSquare }, k) => {
      const lead = held?.terms?.links[k]?.lead ?? 0;
      return { symbol, asset, lead, spillover: 0, typicalSquare };
    }),
    ...volatility.recursion.blankTerms(specification),
  };
  const variance = { ...CONSTANT_UNIT_VARIANCE, omega: scale ** 2, ...volatility.given?.(specification) };
  return { ...variance, ...NORMAL_SHAPE, mu: held?.mu ?? 0, phi: held?.phi ?? 0, terms };
}

function search(
  form: Equation,
  data: EquationData,
  specification: EquationSpecification,
  only: "mean" | "variance" | undefined,
  start: Coefficients | undefined,
): { estimate: Estimate<string>; peak: Peak; notes: string[] } {
  const links = form.terms?.links ?? [];
  const problemOf = (law: InnovationName, blocks: readonly Block[], fixed: Coefficients): Problem<string> => ({
    logLikelihood: equationLikelihood(
      form,
      data,
      INNOVATIONS[law],
      blocks.flatMap(({ names }) => names),
    ),
    observations: data.returns.length,
    blocks,
    fixed,
    hasKinks: recursionOf(form).hasKinks,
  });
  const bestUnder = (law: InnovationName): { estimate: Estimate<string>; peak: Peak } => {
    const blocks = [
      ...(only === "variance" ? [] : MEANS[specification.mean].blocks(links)),
      ...(only === "mean" ? [] : VOLATILITIES[specification.volatility].blocks(specification, links)),
      ...INNOVATIONS[law].blocks,
    ];
    const problem = problemOf(law, blocks, coefficientsOf(form));
    const estimate = maximise(problem, start);
    const at = estimate.parameters;
    const scores: Peak["scores"] = () => ({
      ...outerScores({ problem, at }),
      ...(law === "normal" && {
        information: normalInformation(withCoefficients(form, at), data, estimatedNames(problem)),
      }),
    });
    return { estimate, peak: { problem, at, scores } };
  };

  const law = only === "mean" ? "normal" : specification.distribution;
  const joint = bestUnder(law);
  if (law === "normal" || !hasCollapsed(joint.estimate, residualsOf(withCoefficients(form, joint.peak.at), data)))
    return { ...joint, estimate: converged(joint.estimate), notes: [] };
  const { estimate, peak } = bestUnder("normal");
  const shape = shapeBlocksGivenVariance(law);
  return {
    estimate: converged(maximise(problemOf(law, shape, converged(estimate).parameters))),
    peak,
    notes: [FITTED_IN_TWO_STEPS],
  };
}

function residualsOf(equation: Equation, data: EquationData): Float64Array {
  return new EquationTrace(equation, data, VARIANCE_FLOOR).residuals();
}

function withTermsAfterFit(equation: Equation, residuals: Float64Array): Equation {
  const learnt = recursionOf(equation).termsAfterFit?.(equation, residuals.map(capResidual));
  return learnt ? { ...equation, terms: { ...NO_TERMS, ...equation.terms, ...learnt } } : equation;
}

/** The errors of `affine(coefficients)`. */
function mapErrors(errors: Errors, at: Coefficients, affine: (coefficients: Coefficients) => Coefficients): Errors {
  const centre = affine(at);
  const images = mapValues(errors, (_, name) => affine({ ...at, [name]: at[name] + 1 }));
  return mapValues(errors, (own, name) => {
    const total = new Float64Array(own.length);
    for (const [source, terms] of Object.entries(errors)) addScaled(total, images[source][name] - centre[name], terms);
    return total;
  });
}
