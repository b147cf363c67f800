import { mean, meanSquare } from "../../math/moments.js";
import { type Estimate, estimatedNames, maximise, type Problem } from "../../math/optimise/likelihood.js";
import { converged } from "../fit-error.js";
import { addScaled } from "../influence/groups.js";
import { capResidual } from "../joint/joint-filter.js";
import {
  checkSample,
  FITTED_IN_TWO_STEPS,
  fitGarch,
  hasCollapsed,
  NORMAL_SHAPE,
  VARIANCE_FLOOR,
} from "../volatility/fit-garch.js";
import { CONSTANT_UNIT_VARIANCE } from "../volatility/garch.js";
import { INNOVATIONS, type InnovationName, shapeBlocksGivenVariance } from "../volatility/innovations.js";
import { ewmaParameters } from "../volatility/specification.js";
import { type Block, meanBlocks, volatilityBlocks } from "./blocks.js";
import { type Coefficients, coefficientsOf, rescaled, withCoefficients } from "./coefficients.js";
import { type Equation, type EquationState, filterEquation, type Link, newsOf } from "./equation.js";
import { equationLikelihood, normalInformation, ridgePenalty } from "./equation-likelihood.js";
import { type EquationData, EquationTrace } from "./equation-trace.js";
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
    parameters: withNewsMoments(fromUnit(estimate.parameters), residuals),
    estimated: [...new Set([...estimatedNames(peak.problem), ...shapeNames])],
    logLikelihood:
      estimate.logLikelihood - ridgePenalty(estimate.parameters.theta) - residuals.length * Math.log(scale),
    errors: (kind) => mapErrors(errorsByBar(peak, kind), peak.at, (unit) => coefficientsOf(fromUnit(unit))),
    notes,
  };
}

/** An equation with a place for every coefficient, and the values of those that are not estimated. */
function formOf({ links, stage }: EquationInput, specification: EquationSpecification, scale: number): Equation {
  const { volatility, p, q, decay } = specification;
  const isMeanOnly = stage?.only === "mean";
  const constant = { ...CONSTANT_UNIT_VARIANCE, omega: scale ** 2 };
  const held = stage?.only === "variance" ? stage.held : undefined;
  const terms = {
    theta: held?.terms?.theta ?? 0,
    lags: Array.from({ length: Math.max(p, q) - 1 }, () => ({ alpha: 0, gamma: 0, beta: 0 })),
    links: links.map(({ symbol, asset, typicalSquare }, k) => {
      const lead = held?.terms?.links[k]?.lead ?? 0;
      return { symbol, asset, lead, spillover: 0, typicalSquare };
    }),
    logarithmic: volatility === "egarch" && !isMeanOnly ? { meanNews: 0, newsVariance: 0 } : undefined,
  };
  const variance = volatility === "ewma" && !isMeanOnly ? ewmaParameters(decay) : constant;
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
    // Where a shock is zero, through |z|, and where a jump meets the cap.
    hasKinks: form.terms?.logarithmic !== undefined,
  });
  const bestUnder = (law: InnovationName): { estimate: Estimate<string>; peak: Peak } => {
    const blocks = [
      ...(only === "variance" ? [] : meanBlocks(specification.mean, links)),
      ...(only === "mean" ? [] : volatilityBlocks(specification, links)),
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
  const { shocks, variances } = new EquationTrace(equation, data, VARIANCE_FLOOR);
  return shocks.map((shock, t) => shock / Math.sqrt(variances[t]));
}

function withNewsMoments(equation: Equation, residuals: Float64Array): Equation {
  if (!equation.terms?.logarithmic) return equation;
  const news = residuals.map((residual) => newsOf(equation, capResidual(residual)));
  const logarithmic = { meanNews: mean(news), newsVariance: meanSquare(news, mean(news)) };
  return { ...equation, terms: { ...equation.terms, logarithmic } };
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
