import { addCombination } from "../../math/matrix/vectors.js";
import { mean, meanSquare, sum } from "../../math/moments.js";
import type { Equation, EquationState } from "../dynamics/equation.js";
import { filterEquation } from "../dynamics/equation-filter.js";
import { fitSeriesDynamics } from "../dynamics/fit-equation.js";
import { DEFAULT_DYNAMICS, type EquationSpecification } from "../dynamics/specification.js";
import { attempt } from "../joint/fit-joint.js";
import { capResidual } from "../joint/joint-filter.js";
import { fitParetoTail, type ParetoTail, type TailEstimator } from "../tails/pareto-tail.js";
import type { SplicedLaw } from "../tails/spliced-law.js";
import { NORMAL_SHAPE, VARIANCE_FLOOR } from "../volatility/fit-garch.js";
import { ewmaParameters } from "../volatility/forms/ewma.js";
import { CONSTANT_UNIT_VARIANCE } from "../volatility/garch.js";
import { fitByMoments } from "./fit-by-moments.js";
import { type Basis, type PrincipalComponent, principalComponents } from "./principal-components.js";

export const ESTIMATORS = ["qml", "gmm"] as const;

export interface OrthogonalSpecification extends Pick<EquationSpecification, "mean" | "volatility" | "p" | "q"> {
  readonly basis: Basis;
  /** How many get dynamics and Pareto tails; all if undefined. */
  readonly components?: number | undefined;
  readonly estimator: (typeof ESTIMATORS)[number];
  readonly tail: TailEstimator;
  readonly threshold: number;
}

export interface Component extends PrincipalComponent {
  readonly dynamics: Equation;
  /** Of its standardised residuals. */
  readonly law: SplicedLaw;
}

export interface OrthogonalModel {
  readonly components: readonly Component[];
  /** By symbol, whether the components hold its variance. */
  readonly covered: readonly boolean[];
}

export interface OrthogonalState {
  readonly model: OrthogonalModel;
  /** By component. */
  readonly next: readonly EquationState[];
}

const MIN_COVERED_SHARE = 0.99;

/**
 * Božović's model, filtered to the end of the returns. The lesser components are kept at a constant variance and not
 * dropped, as they hold the risk of a hedged book.
 * @param previous Only starts the searches, since components may change places from one fit to the next.
 */
export function fitOrthogonal(
  columns: readonly Float64Array[],
  specification: OrthogonalSpecification,
  previous?: OrthogonalModel,
): { state: OrthogonalState; notes: string[]; faults: string[] } {
  const faults: string[] = [];
  const found = principalComponents(columns, specification.basis);
  const modelled = Math.min(found.length, specification.components ?? found.length);
  const fits = found.map((principal, k) => {
    const series = new Float64Array(columns[0].length);
    addCombination(series, principal.weights, columns);
    const name = `component ${k + 1}`;
    const dynamics =
      k < modelled
        ? fitComponent(series, specification, previous?.components[k]?.dynamics, { name, faults })
        : { ...CONSTANT_UNIT_VARIANCE, ...NORMAL_SHAPE, mu: specification.mean === "zero" ? 0 : mean(series) };
    const { residuals, next } = filterEquation(dynamics, series, VARIANCE_FLOOR);
    const sorted = residuals.map(capResidual).sort();
    const tailOf = (side: string, values: Float64Array): ParetoTail | undefined =>
      k < modelled
        ? attempt(faults, `${name}, ${side} tail`, "the empirical tail stands in", () =>
            fitParetoTail(values, specification.tail, specification.threshold),
          )
        : undefined;
    const law = {
      sorted,
      lower: tailOf(
        "lower",
        sorted.map((z) => -z),
      ),
      upper: tailOf("upper", sorted),
    };
    return { component: { ...principal, dynamics, law }, next };
  });
  const covered = columns.map(
    (column, i) =>
      sum(found.map(({ loadings }) => loadings[i] ** 2)) > MIN_COVERED_SHARE * meanSquare(column, mean(column)),
  );
  const share = sum(found.slice(0, modelled).map((component) => component.share));
  return {
    state: {
      model: { components: fits.map(({ component }) => component), covered },
      next: fits.map(({ next }) => next),
    },
    notes: [
      `${modelled} of ${found.length} components have dynamics, and hold ${(100 * share).toFixed(1)}% of the variance`,
    ],
    faults,
  };
}

function fitComponent(
  series: Float64Array,
  { mean: meanName, volatility, p, q, estimator }: OrthogonalSpecification,
  start: Equation | undefined,
  { name, faults }: { name: string; faults: string[] },
): Equation {
  const equation = { ...DEFAULT_DYNAMICS, mean: meanName, volatility, p, q };
  const quasi = attempt(faults, name, "EWMA stands in", () => fitSeriesDynamics(series, equation, start).parameters);
  if (!quasi) return { ...ewmaParameters(equation.decay), ...NORMAL_SHAPE };
  if (estimator === "qml") return quasi;
  return attempt(faults, name, "QML stands in for GMM", () => fitByMoments(series, equation, quasi)) ?? quasi;
}
