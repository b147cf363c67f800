import { mean, meanSquare } from "../../math/moments.js";
import {
  type Estimate,
  estimatedNames,
  evaluateAt,
  maximise,
  type Problem,
  robustStandardErrors,
  type Values,
} from "../../math/optimise/likelihood.js";
import { converged, FitError } from "../fit-error.js";
import { BASIC_MEANS, type MeanName } from "../mean/forms.js";
import { centredLikelihood } from "./centred-likelihood.js";
import { BASIC_VOLATILITIES, VOLATILITIES, type VolatilityName } from "./forms.js";
import { CONSTANT_UNIT_VARIANCE, type FilteredSeries, filterSeries } from "./garch.js";
import { garchLikelihood, type MarginName } from "./garch-likelihood.js";
import { INNOVATIONS, MAX_NU, MIN_NU, shapeBlocksGivenVariance } from "./innovations.js";
import { DEFAULT_GARCH, type GarchSpecification } from "./specification.js";

export type MarginParameters = Values<MarginName>;

export interface GarchFit extends FilteredSeries {
  readonly parameters: MarginParameters;
  readonly estimated: readonly MarginName[];
  readonly logLikelihood: number;
  /** Robust to a wrong distribution. Undefined where the Hessian is singular. */
  standardErrors(): Partial<MarginParameters> | undefined;
  readonly notes: readonly string[];
}

export const MIN_RETURNS = 20;
/** No variance falls below this share of the sample's: a run of zeros would otherwise take EWMA's to nothing. */
export const VARIANCE_FLOOR = 1e-6;
/** A return that rules a fit: its least share of the sum of squares, and its least ratio to the others' root mean square. */
const JUMP = { share: 0.25, ratio: 10 } as const;
/** The shape of a normal law, to the accuracy of the search. */
export const NORMAL_SHAPE = { nu: MAX_NU, lambda: 0 } as const;
export const FITTED_IN_TWO_STEPS =
  "the t likelihood collapsed, so the variance was fitted under the normal and the shape after it";

/**
 * Quasi-maximum likelihood on returns of any scale, optionally starting from an earlier fit.
 * @throws FitError when no fit can be trusted.
 */
export function fitGarch(
  returns: ArrayLike<number>,
  choices: Partial<GarchSpecification> = {},
  previous?: MarginParameters,
): GarchFit {
  const specification = { ...DEFAULT_GARCH, ...choices };
  const scale = Math.sqrt(meanSquare(returns));
  checkSample(returns, scale, specification);
  const scaled = Float64Array.from(returns);
  for (let t = 0; t < scaled.length; t++) scaled[t] /= scale;
  const problem = garchProblem(scaled, specification);
  const start = previous && rescale(previous, 1 / scale);

  const joint = maximise(problem, start);
  const inTwoSteps =
    specification.distribution !== "normal" &&
    hasCollapsed(joint, filterSeries(joint.parameters, scaled, VARIANCE_FLOOR).residuals);
  const estimate = inTwoSteps
    ? fitInTwoSteps(scaled, specification, start)
    : accepted(problem, joint, scaled, specification);

  const parameters = rescale(estimate.parameters, scale);
  return {
    parameters,
    estimated: estimatedNames(problem),
    logLikelihood: estimate.logLikelihood - returns.length * Math.log(scale),
    ...filterSeries(parameters, returns, VARIANCE_FLOOR * scale ** 2),
    standardErrors() {
      const errors = inTwoSteps ? undefined : robustStandardErrors(problem, estimate.parameters);
      return errors && rescale(errors, scale);
    },
    notes: inTwoSteps ? [FITTED_IN_TWO_STEPS] : [],
  };
}

/** The mean and variance under the normal, and then the shape of the residuals that they leave. */
function fitInTwoSteps(
  scaled: Float64Array,
  specification: GarchSpecification,
  start: MarginParameters | undefined,
): Estimate<MarginName> {
  const underNormal = garchProblem(scaled, { ...specification, distribution: "normal" });
  const dynamics = accepted(underNormal, maximise(underNormal, start), scaled, specification);
  const blocks = shapeBlocksGivenVariance(specification.distribution);
  const shape = maximise({ ...garchProblem(scaled, specification), fixed: dynamics.parameters, blocks });
  if (!shape.converged) throw new FitError("not converged", "the search for the shape stopped short of a maximum");
  return shape;
}

function garchProblem(scaled: Float64Array, specification: GarchSpecification): Problem<MarginName> {
  const { distribution } = specification;
  const innovation = INNOVATIONS[distribution];
  const volatility = BASIC_VOLATILITIES[specification.volatility];
  return {
    logLikelihood:
      specification.mean === "zero" && distribution !== "skew-t"
        ? centredLikelihood(scaled, distribution, VARIANCE_FLOOR)
        : garchLikelihood(scaled, innovation, VARIANCE_FLOOR),
    observations: scaled.length,
    blocks: [...BASIC_MEANS[specification.mean].basicBlocks, ...volatility.basicBlocks, ...innovation.blocks],
    fixed: { ...CONSTANT_UNIT_VARIANCE, ...volatility.given?.(specification), ...NORMAL_SHAPE },
  };
}

export function checkSample(
  returns: ArrayLike<number>,
  scale: number,
  specification: { mean: MeanName; volatility: VolatilityName },
): void {
  if (returns.length < MIN_RETURNS) {
    throw new FitError("too few returns", `${returns.length} given, and a fit needs at least ${MIN_RETURNS}`);
  }
  if (!Number.isFinite(scale)) throw new RangeError("Every return must be a finite number");
  const spread = specification.mean === "zero" ? scale : Math.sqrt(meanSquare(returns, mean(returns)));
  if (spread <= 1e-8 * scale) throw new FitError("no variance", `all ${returns.length} returns are the same`);
  if (specification.mean !== "zero" || !VOLATILITIES[specification.volatility].given) checkLastReturn(returns, scale);
}

/**
 * No later return shows how the mean and variance answer a jump at the sample's end. The likelihood then bends the
 * parameters to foresee it, and the forecast after a crash can be calmer than the one before.
 */
export function checkLastReturn(returns: ArrayLike<number>, scale: number): void {
  const jump = lastJump(returns, scale);
  if (jump) throw new FitError("implausible", jump);
}

/** The jump at the end of the returns, in words, if there is one. */
export function lastJump(
  returns: ArrayLike<number>,
  scale: number = Math.sqrt(meanSquare(returns)),
): string | undefined {
  const share = (returns[returns.length - 1] / scale) ** 2 / returns.length;
  const ratio = Math.sqrt((share * (returns.length - 1)) / Math.max(0, 1 - share));
  if (!(share >= JUMP.share && ratio >= JUMP.ratio)) return undefined;
  const size = ratio < 1e6 ? `${ratio.toFixed(0)} times the size of the others` : "the only move";
  return `the last return is ${size}, and nothing yet shows what follows it`;
}

/** Whether the last return may have bent a fit. One that is bent to foresee it makes its residual look smaller. */
export function mayHaveBent(returns: Float64Array, lastResidual: number): boolean {
  const size = returns[returns.length - 1] / Math.sqrt(meanSquare(returns.subarray(0, -1)));
  return Math.max(Math.abs(size), Math.abs(lastResidual)) > JUMP.ratio;
}

/** Where many returns are equal, a t likelihood gains without bound by shrinking the variance onto them. */
export function hasCollapsed(estimate: Estimate<string>, residuals: Float64Array): boolean {
  if (!estimate.converged || estimate.parameters.nu <= MIN_NU + 1e-9) return true;
  // Residuals of unit variance have a mean size of at most 1, and one outlier moves that little.
  let sizes = 0;
  for (let t = 0; t < residuals.length; t++) sizes += Math.abs(residuals[t]);
  return sizes > 1.5 * residuals.length;
}

/** @throws FitError unless the search converged, to estimated dynamics that do no worse than a constant variance. */
function accepted(
  problem: Problem<MarginName>,
  estimate: Estimate<MarginName>,
  scaled: Float64Array,
  { volatility }: GarchSpecification,
): Estimate<MarginName> {
  converged(estimate);
  if (VOLATILITIES[volatility].given) return estimate;
  const { mu, nu, lambda } = estimate.parameters;
  const constant = evaluateAt(problem, { ...CONSTANT_UNIT_VARIANCE, mu, nu, lambda, omega: meanSquare(scaled, mu) });
  if (estimate.logLikelihood < constant - 1e-3) throw new FitError("implausible", "a constant variance fits better");
  return estimate;
}

/** The same model for returns multiplied by `factor`. */
function rescale<T extends Partial<MarginParameters>>(values: T, factor: number): T {
  return {
    ...values,
    ...(values.mu !== undefined && { mu: values.mu * factor }),
    ...(values.omega !== undefined && { omega: values.omega * factor ** 2 }),
  };
}
