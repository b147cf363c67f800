import { createRoot } from "../../math/matrix/roots.js";
import type { Bekk } from "../bekk/bekk.js";
import { type BekkFit, fitBekk } from "../bekk/fit-bekk.js";
import { type DccFit, estimateTarget, fitDcc, MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../correlation/fit-dcc.js";
import {
  attempt,
  type CalibratedModel,
  calibrateJoint,
  fillResiduals,
  fitJoint,
  HEAVY_SHAPE,
  joinMargins,
  marginOf,
} from "../joint/fit-joint.js";
import { capResidual, initialJointState, JointFilter, type JointModel, type Margin } from "../joint/joint-filter.js";
import { rowsOf, type Sample } from "../sample.js";
import { NORMAL_SHAPE } from "../volatility/fit-garch.js";
import { ewmaParameters } from "../volatility/forms/ewma.js";
import { fitMargins, fitMeans, type MarginsFit, shockSample } from "./fit-margins.js";
import { initialMargins, ProcessStep } from "./process.js";
import {
  type BekkForm,
  DEFAULT_DYNAMICS,
  type DynamicsSpecification,
  isBasic,
  isBekk,
  withinLimits,
} from "./specification.js";

/** The fits that a model's parameters come from, in their order. */
export interface Stages {
  readonly specification: DynamicsSpecification;
  readonly margins: MarginsFit;
  readonly bekk?: BekkFit;
  /** After a BEKK it is a constant correlation of whitened residuals, and serves only to estimate nu. */
  readonly dcc: DccFit | undefined;
}

export interface DynamicsFit extends CalibratedModel {
  /** Left out where `fitJoint` has served. */
  readonly stages?: Stages;
}

/** Any mean, volatility and correlation. A part that is refused has a fallback, which `faults` names. */
export function fitDynamics(
  sample: Sample,
  choices: Partial<DynamicsSpecification> = {},
  previous?: JointModel,
): DynamicsFit {
  const { specification, objections } = withinLimits({ ...DEFAULT_DYNAMICS, ...choices }, sample.length);
  const fit = fitWithinLimits(sample, specification, previous);
  return { ...fit, faults: [...objections.map((objection) => `${objection}, which stands in`), ...fit.faults] };
}

function fitWithinLimits(sample: Sample, specification: DynamicsSpecification, previous?: JointModel): DynamicsFit {
  if (isBasic(specification)) return fitJoint(sample, specification, previous);
  const { correlation } = specification;
  if (isBekk(correlation)) return fitWithBekk(sample, specification, correlation, previous);
  const fitted = fitMargins(sample, specification, previous);
  const margins = sample.map((series, i) => marginOf(series, fitted.equations[i]));
  const standardised = fillResiduals(residualSample(margins, sample));
  const { model, notes, faults, dccFit } = joinMargins(
    margins,
    standardised,
    { ...specification, correlation },
    previous,
  );
  return {
    model,
    notes: [
      ...sample.flatMap(({ symbol }, i) =>
        fitted.fits[i].flatMap((fit) => fit.notes.map((note) => `${symbol}: ${note}`)),
      ),
      ...notes,
    ],
    faults: [...fitted.faults, ...faults],
    stages: { specification, margins: fitted, dcc: dccFit },
  };
}

function residualSample(margins: readonly Margin[], sample: Sample): Sample {
  const [step, states] = [new ProcessStep({ margins }), initialMargins({ margins }, sample)];
  const found = sample.map((series) => ({ ...series, values: new Float64Array(series.values.length) }));
  const residuals = new Float64Array(sample.length);
  let t = 0;
  for (const row of rowsOf(sample)) {
    step.advanceMargins(states, row, residuals.fill(0));
    for (let i = 0; i < found.length; i++) found[i].values[t] = capResidual(residuals[i]);
    t++;
  }
  return found;
}

/** The means, then the BEKK under the normal, and then a t's degrees of freedom. */
function fitWithBekk(
  sample: Sample,
  specification: DynamicsSpecification,
  form: BekkForm,
  previous?: JointModel,
): DynamicsFit {
  const means = fitMeans(sample, specification);
  const { shocks, model: ewma } = filledShocks(shockSample(means.equations, sample), specification.decay);
  const symbols = sample.map(({ symbol }) => symbol);
  const hasSameSymbols =
    previous?.margins.length === symbols.length && previous.margins.every(({ symbol }, i) => symbol === symbols[i]);
  const fit = fitBekk(shocks, symbols, form, hasSameSymbols ? previous.bekk : undefined);
  const margins = sample.map((series, i) => marginOf(series, { ...means.equations[i], ...NORMAL_SHAPE }));
  const normal = withBekk({ ...ewma, margins }, fit.bekk);

  const { target, notes } = estimateTarget(residualsUnder(normal, sample, false), normal.joint, false);
  const faults = [...means.faults, ...fit.faults];
  const studentT = specification.distribution !== "normal";
  const dcc = studentT
    ? attempt(faults, "degrees of freedom", `${HEAVY_SHAPE.nu} stand in`, () =>
        fitDcc(residualsUnder(normal, sample, sample.length <= MAX_ASSETS_FOR_FULL_LIKELIHOOD), {
          correlation: "ccc",
          studentT,
        }),
      )
    : undefined;
  const { nu } = studentT ? (dcc?.parameters ?? HEAVY_SHAPE) : NORMAL_SHAPE;
  return {
    model: { ...normal, joint: { ...normal.joint, target, nu } },
    notes: [...fit.notes, ...notes],
    faults,
    stages: { specification, margins: means, bekk: fit, dcc },
  };
}

/** Each margin takes the GARCH(1,1) on the diagonal, which is its whole variance unless the BEKK is a full one. */
export function withBekk(model: JointModel, bekk: Bekk): JointModel {
  const margins = model.margins.map((margin, i) => {
    const own = i * (model.margins.length + 1);
    const variance = { omega: bekk.omega[own], alpha: bekk.a[own] ** 2, gamma: 0, beta: bekk.b[own] ** 2 };
    return { ...margin, parameters: { ...margin.parameters, ...variance } };
  });
  return { ...model, margins, bekk };
}

/** A BEKK's likelihood needs every shock of every bar, so an EWMA filter draws those that are missing. */
function filledShocks(gapped: Sample, decay: number): { shocks: Float64Array[]; model: JointModel } {
  const { model } = calibrateJoint(gapped, () => ewmaParameters(decay), { a: 0, b: 0 });
  const filter = new JointFilter(initialJointState(model, gapped));
  const shocks = gapped.map(({ values }) => values.slice());
  for (const row of rowsOf(gapped)) {
    const t = filter.state.bar;
    filter.update(row);
    for (let i = 0; i < shocks.length; i++)
      if (!row.observed[i]) shocks[i][t] = filter.residuals[i] * filter.volatility(i);
  }
  return { shocks, model };
}

/** Each symbol's standardised residuals with the gaps filled, and if asked, whitened by each bar's correlation. */
export function residualsUnder(model: JointModel, sample: Sample, whitened: boolean): Float64Array[] {
  const filter = new JointFilter(initialJointState(model, sample));
  const root = whitened ? createRoot("cholesky", sample.length) : undefined;
  const columns = sample.map(({ values }) => new Float64Array(values.length));
  for (const row of rowsOf(sample)) {
    const t = filter.state.bar;
    root?.factor(filter.correlation());
    filter.update(row);
    root?.whiten(filter.residuals);
    for (let i = 0; i < columns.length; i++) columns[i][t] = filter.residuals[i];
  }
  return columns;
}
