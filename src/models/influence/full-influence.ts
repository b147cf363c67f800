import { cholesky } from "../../math/matrix/cholesky.js";
import type { RootKind } from "../../math/matrix/roots.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { estimatedNames, gradientOf } from "../../math/optimise/likelihood.js";
import { dccProblem, likelihoodGroups } from "../correlation/fit-dcc.js";
import type { DccName } from "../correlation/pair-likelihood.js";
import type { JointSpecification } from "../joint/fit-joint.js";
import { initialJointState, JointFilter, type JointModel } from "../joint/joint-filter.js";
import { rowsOf } from "../sample.js";
import type { DccInfluence } from "./dcc-influence.js";
import { DccInformation } from "./dcc-information.js";
import { groupCount, inRingOrder, strideOver, sumByGroup } from "./groups.js";
import type { FittedWindow } from "./joint-influence.js";
import { initialJointSlopes, triangleIndex } from "./joint-slopes.js";
import { marginInfluence } from "./margin-influence.js";
import { solveScores } from "./solve-scores.js";
import { type Changes, type Directions, noChanges, Tangent, type TangentState } from "./tangent.js";
import { targetChanges } from "./target-changes.js";
import { WhiteningAverage, type WhiteningChanges } from "./whitening-changes.js";

/** The errors of all the estimates with every cross term. Each group of bars is one direction. */
export interface FullInfluence {
  /** At the window's end, from where it follows the bars. */
  readonly tangent: TangentState;
  readonly nu: Float64Array | undefined;
  /** The margins' average error in log volatility. */
  readonly level: Float64Array;
  readonly whitening: WhiteningChanges | undefined;
}

/**
 * The sandwich of the three stages: the margins move the target, and both move a, b and nu. Until those last errors are
 * known, two more directions follow a and b alone.
 * @param rootKind By which the residuals are whitened, if they are.
 */
export function fullInfluence(
  model: JointModel,
  specification: JointSpecification,
  window: FittedWindow,
  rootKind: RootKind | undefined,
): FullInfluence {
  const { sample, firstBar, residuals } = window;
  const [size, bars] = [sample.length, residuals[0].length];
  const groups = groupCount(bars);
  const margins = model.margins.map((margin, i) => marginInfluence(margin, sample[i], specification, firstBar));
  const places = { a: groups, b: groups + 1 };
  const unit = (place: number): Float64Array => new Float64Array(groups + 2).fill(1, place, place + 1);
  const widened = (errors: Float64Array): Float64Array => Float64Array.of(...errors, 0, 0);
  const start = (target: Changes): Tangent => {
    const directions: Directions = {
      margins: margins.map(({ indexes, errors }) => ({ indexes, errors: errors.map(widened) })),
      a: unit(places.a),
      b: unit(places.b),
      target,
    };
    const filter = new JointFilter(initialJointState(model, sample, firstBar));
    return new Tangent(filter, initialJointSlopes(size), { directions, q: target.map((own) => own.slice()) });
  };
  const target = targetChanges(start(noChanges(triangleIndex(size, 0), groups + 2)), window);

  const tangent = start(target);
  const studentT = specification.distribution !== "normal" && size > 1;
  const nu = studentT ? model.joint.nu : Number.POSITIVE_INFINITY;
  const information = new DccInformation(likelihoodGroups(residuals), nu, places, groups + 2);
  const whitening = rootKind && new WhiteningAverage(tangent, rootKind, bars);
  const stride = strideOver(bars);
  for (const row of rowsOf(sample)) {
    const t = tangent.filter.state.bar - firstBar;
    if (t % stride === 0)
      information.addBars(Math.min(stride, bars - t), tangent.filter.correlation(), size, tangent.covariance());
    whitening?.addBar(t);
    tangent.update(row);
  }

  const joint = secondStageErrors(model, { ...specification, studentT }, window, information);
  const { a = new Float64Array(groups), b = new Float64Array(groups) } = joint;
  const folded = (changes: Changes): Changes =>
    changes.map((own) => own.slice(0, groups).map((value, g) => value + own[places.a] * a[g] + own[places.b] * b[g]));
  const level = new Float64Array(groups);
  for (const margin of margins) addScaled(level, 1 / size, margin.level);
  return {
    tangent: {
      directions: {
        margins: margins.map(({ indexes, errors }) => ({ indexes, errors })),
        a,
        b,
        target: folded(target),
      },
      q: folded(tangent.state.q),
    },
    nu: size > 1 ? joint.nu : margins[0].nu,
    level,
    whitening: whitening && { mean: folded(whitening.mean), covariance: folded(whitening.covariance) },
  };
}

/** information⁻¹·(score − the information shared with the earlier stages' errors). */
function secondStageErrors(
  { joint: { a, b, nu } }: JointModel,
  specification: Parameters<typeof dccProblem>[1],
  { residuals, firstBar }: FittedWindow,
  { rows, ofNu }: DccInformation,
): DccInfluence {
  const problem = dccProblem(residuals, specification);
  // Without a, Q never leaves its target, whatever b is.
  const estimated = estimatedNames(problem).filter((name) => name !== "b" || a > 0);
  if (estimated.length === 0) return {};
  const bars = problem.observations;
  const byBar = { a: new Float64Array(bars), b: new Float64Array(bars), nu: new Float64Array(bars) };
  gradientOf(problem, { a, b, nu }, byBar);
  const scores = estimated.map((name) => {
    const grouped = sumByGroup(inRingOrder(byBar[name], firstBar));
    addScaled(grouped, -1, rows[name]);
    return grouped;
  });
  const groups = groupCount(bars);
  const shared = (row: DccName, column: DccName): number => {
    if (column === "nu") return row === "nu" ? ofNu : shared(column, row);
    return rows[row][column === "a" ? groups : groups + 1];
  };
  const factor = Float64Array.from(estimated.flatMap((row) => estimated.map((column) => shared(row, column))));
  cholesky(factor, estimated.length, factor);
  solveScores(factor, scores);
  return Object.fromEntries(estimated.map((name, k) => [name, scores[k]]));
}
