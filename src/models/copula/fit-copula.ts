import { studentT } from "../../math/distributions/student-t.js";
import { sum } from "../../math/moments.js";
import { goldenSection } from "../../math/optimise/golden-section.js";
import { evaluateAt } from "../../math/optimise/likelihood.js";
import { lookUp } from "../../math/tabulated.js";
import { type CorrelationName, dccProblem, likelihoodGroups } from "../correlation/fit-dcc.js";
import { type CalibratedModel, fillResiduals, joinMargins } from "../joint/fit-joint.js";
import { initialJointState, JointFilter, type JointModel } from "../joint/joint-filter.js";
import { rowsOf, type Sample } from "../sample.js";
import { NORMAL_SHAPE } from "../volatility/fit-garch.js";
import { CONSTANT_UNIT_VARIANCE } from "../volatility/garch.js";
import { MAX_NU, MIN_NU_GIVEN_VARIANCE } from "../volatility/innovations.js";
import { residualTable, scoreTable, toNormalScore } from "./scores.js";

export const COPULAS = ["t", "normal"] as const;

export interface CopulaSpecification {
  readonly family: (typeof COPULAS)[number];
  readonly correlation: CorrelationName;
}

export interface Copula {
  /** Undefined for the normal copula. */
  readonly nu: number | undefined;
  /** The correlation's dynamics, as a joint model of the scores, whose variance is a constant 1. */
  readonly scores: JointModel;
  readonly scoreTable: Float64Array;
  /** By symbol. */
  readonly residualTables: readonly Float64Array[];
}

const FIRST_NU = 8;
/** Of 1 / nu. */
const NU_TOLERANCE = 0.004;

/**
 * The second step of inference for margins. The correlation's dynamics come from the normal quasi-likelihood of the
 * scores, a t copula's nu from its own likelihood given them, and the dynamics once more from the scores under that nu.
 * @param marginal Its margins are skewed t.
 */
export function fitCopula(
  marginal: JointModel,
  sample: Sample,
  { family, correlation }: CopulaSpecification,
  previous?: Copula,
): { copula: Copula } & Omit<CalibratedModel, "model"> {
  const normalScores = normalScoresOf(marginal, sample);
  const parameters = { ...CONSTANT_UNIT_VARIANCE, ...NORMAL_SHAPE };
  const margins = sample.map(({ symbol }) => ({ symbol, parameters, minVariance: 0 }));
  const dynamicsUnder = (nu: number | undefined, start: JointModel | undefined): CalibratedModel =>
    joinMargins(margins, fillResiduals(scoresUnder(nu, normalScores)), { correlation, distribution: "normal" }, start);

  // One symbol has no dependence to model.
  const isT = family === "t" && sample.length > 1;
  const first = dynamicsUnder(isT ? (previous?.nu ?? FIRST_NU) : undefined, previous?.scores);
  const nu = isT ? likeliestNu(normalScores, first.model, correlation) : undefined;
  const {
    model: scores,
    notes,
    faults,
  } = isT ? dynamicsUnder(nu, first.faults.length > 0 ? previous?.scores : first.model) : first;
  const residualTables = marginal.margins.map((margin) => residualTable(nu, margin.parameters));
  return {
    copula: { nu, scores, scoreTable: scoreTable(nu), residualTables },
    notes: nu === undefined ? notes : [...notes, `the t copula has ${nu.toFixed(1)} degrees of freedom`],
    faults,
  };
}

/** With the sample's gaps. */
function normalScoresOf(marginal: JointModel, sample: Sample): Sample {
  const filter = new JointFilter(initialJointState(marginal, sample));
  const toScores = marginal.margins.map(({ parameters }) => toNormalScore(parameters));
  const scores = sample.map((series) => ({ ...series, values: new Float64Array(series.values.length) }));
  for (const row of rowsOf(sample)) {
    const t = filter.state.bar;
    filter.update(row);
    for (const [i, { values }] of scores.entries()) if (row.observed[i]) values[t] = toScores[i](filter.residuals[i]);
  }
  return scores;
}

function scoresUnder(nu: number | undefined, normalScores: Sample): Sample {
  const table = scoreTable(nu);
  return normalScores.map((series) => ({ ...series, values: series.values.map((score) => lookUp(table, score)) }));
}

/** The copula's density is the joint t's over the product of its margins'. */
function likeliestNu(normalScores: Sample, { joint: { a, b } }: JointModel, correlation: CorrelationName): number {
  const filled = fillResiduals(scoresUnder(undefined, normalScores)).residuals;
  const cost = (inverse: number): number => {
    const nu = 1 / inverse;
    const [table, law] = [scoreTable(nu), studentT(nu)];
    const scores = filled.map((series) => series.map((score) => lookUp(table, score)));
    const own = scores.map((series) => sum(series.map(law.logPdf)));
    const joint = evaluateAt(dccProblem(scores, { correlation, studentT: true }), { a, b, nu });
    return sum(likelihoodGroups(scores).flatMap((group) => group.map((asset) => own[asset]))) - joint;
  };
  return 1 / goldenSection(cost, 1 / MAX_NU, 1 / MIN_NU_GIVEN_VARIANCE, NU_TOLERANCE);
}
