import { cholesky } from "../../math/matrix/cholesky.js";
import { toCorrelation } from "../../math/matrix/products.js";
import {
  estimatedNames,
  maximise,
  type ParameterBlock,
  type Problem,
  robustStandardErrors,
  type Values,
} from "../../math/optimise/likelihood.js";
import { FitError } from "../fit-error.js";
import { DEGREES_OF_FREEDOM_GIVEN_VARIANCE, MAX_NU, MIN_NU_GIVEN_VARIANCE } from "../volatility/innovations.js";
import type { DccParameters } from "./dcc.js";
import { dccLikelihood } from "./dcc-likelihood.js";
import { centredInnovations, type DccWeights, sampleTarget, varies } from "./dcc-target.js";
import type { DccName } from "./pair-likelihood.js";
import { shrinkTarget } from "./shrinkage.js";

const MAX_PERSISTENCE = 0.9999;
/** Beyond this one bar would all but replace the matrix, and leave it close to singular. */
const MAX_SHOCK_SHARE = 0.5;

/** Searched as the persistence a + b and the shocks' share of it. */
const WEIGHTS: ParameterBlock<DccName> = {
  names: ["a", "b"],
  lower: [0, 0],
  upper: [MAX_PERSISTENCE, MAX_SHOCK_SHARE],
  starts: [
    [0.99, 0.01],
    [0.95, 0.03],
    [0.7, 0.05],
  ],
  fromBox: ([persistence, share]) => [persistence * share, persistence * (1 - share)],
  toBox: ([a, b]) => [a + b, a / (a + b) || 0],
  jacobian: ([persistence, share]) => [
    [share, 1 - share],
    [persistence, -persistence],
  ],
};

export const CORRELATIONS = {
  cdcc: { blocks: [WEIGHTS], corrected: true },
  dcc: { blocks: [WEIGHTS], corrected: false },
  ccc: { blocks: [], corrected: false },
} satisfies Record<string, { blocks: ParameterBlock<DccName>[]; corrected: boolean }>;

export type CorrelationName = keyof typeof CORRELATIONS;

export interface DccSpecification {
  readonly correlation: CorrelationName;
  /** Whether the joint law is Student's t, with degrees of freedom to estimate, or else the normal. */
  readonly studentT: boolean;
}

export interface JointParameters extends DccParameters {
  readonly nu: number;
}

export interface DccFit {
  readonly parameters: JointParameters;
  readonly estimated: readonly DccName[];
  /** Robust, and conditional on the margins. Undefined where the Hessian is singular. */
  standardErrors(): Partial<Values<DccName>> | undefined;
  readonly notes: readonly string[];
}

/** The full likelihood inverts a matrix on every bar, and biases a towards zero as the assets grow in number. */
export const MAX_ASSETS_FOR_FULL_LIKELIHOOD = 10;
/** An asset that others explain to within this share of its volatility adds nothing to a likelihood but a pole. */
const MIN_OWN_VOLATILITY = 1e-3;

/**
 * The second stage of a DCC fit, on each asset's standardised residuals.
 * @throws FitError when the search fails.
 */
export function fitDcc(
  residuals: readonly Float64Array[],
  specification: DccSpecification,
  previous?: Values<DccName>,
): DccFit {
  const { corrected } = CORRELATIONS[specification.correlation];
  const isSmall = residuals.filter(varies).length <= MAX_ASSETS_FOR_FULL_LIKELIHOOD;
  const problem = dccProblem(residuals, specification);
  const { parameters, converged } = maximise(problem, previous);
  if (!converged) throw new FitError("not converged", "the search for the correlation's dynamics stopped short");

  const { target, notes } = estimateTarget(residuals, parameters, corrected);
  if (!isSmall) notes.unshift("the correlation's dynamics were fitted by composite likelihood over neighbouring pairs");
  if (parameters.nu <= MIN_NU_GIVEN_VARIANCE + 1e-9)
    notes.push(`the joint t's degrees of freedom were held at their floor of ${MIN_NU_GIVEN_VARIANCE}`);
  return {
    parameters: { ...parameters, target, corrected },
    estimated: estimatedNames(problem),
    standardErrors: () => robustStandardErrors(problem, parameters),
    notes,
  };
}

export function dccProblem(
  residuals: readonly Float64Array[],
  { correlation, studentT }: DccSpecification,
): Problem<DccName> {
  const { blocks, corrected } = CORRELATIONS[correlation];
  const groups = likelihoodGroups(residuals);
  const hasPairs = groups.some((group) => group.length > 1);
  return {
    logLikelihood: dccLikelihood(residuals, groups, { corrected, studentT }),
    observations: residuals[0].length,
    blocks: [
      ...(hasPairs ? blocks : []),
      ...(studentT && groups.length > 0 ? [DEGREES_OF_FREEDOM_GIVEN_VARIANCE] : []),
    ],
    fixed: { a: 0, b: 0, nu: MAX_NU },
  };
}

/** The sets of assets whose densities the likelihood adds up: all of them, neighbouring pairs, or failing those one. */
export function likelihoodGroups(residuals: readonly Float64Array[]): number[][] {
  const assets = [...residuals.keys()].filter((asset) => varies(residuals[asset]));
  const areDistinct = (group: readonly number[]): boolean => !isSingular(group.map((asset) => residuals[asset]));
  if (assets.length === 0) return [];
  if (assets.length <= MAX_ASSETS_FOR_FULL_LIKELIHOOD && areDistinct(assets)) return [assets];
  const pairs = assets
    .slice(1)
    .map((asset, k) => [assets[k], asset])
    .filter(areDistinct);
  return pairs.length > 0 ? pairs : [[assets[0]]];
}

export function estimateTarget(
  residuals: readonly Float64Array[],
  weights: DccWeights,
  corrected: boolean,
): { target: Float64Array; notes: string[] } {
  const size = residuals.length;
  const innovations = residuals.map((series) => centredInnovations(series, weights, corrected));
  const sample = sampleTarget(innovations, corrected);
  const shrunk =
    size > MAX_ASSETS_FOR_FULL_LIKELIHOOD
      ? shrinkTarget(
          sample,
          innovations.map(({ value }) => value),
        )
      : undefined;
  const target = shrunk?.target ?? sample;
  const notes = shrunk ? [`the target correlations were shrunk by ${(100 * shrunk.intensity).toFixed(1)}%`] : [];
  if (isNearlySingular(target, size))
    notes.push(
      "some symbols move as one, so the correlation matrix is singular and their redundant directions are left out",
    );
  return { target, notes };
}

function isSingular(residuals: readonly Float64Array[]): boolean {
  const innovations = residuals.map((series) => centredInnovations(series, { a: 0, b: 0 }, false));
  return isNearlySingular(sampleTarget(innovations, false), residuals.length);
}

export function isNearlySingular(covariance: Float64Array, size: number): boolean {
  const factor = toCorrelation(covariance, size, new Float64Array(size * size));
  cholesky(factor, size, factor);
  return Array.from({ length: size }, (_, i) => factor[i * size + i]).some((pivot) => !(pivot >= MIN_OWN_VOLATILITY));
}
