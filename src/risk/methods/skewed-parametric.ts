import { attempt, HEAVY_SHAPE } from "../../models/fit-joint.js";
import type { JointModel } from "../../models/joint-filter.js";
import { fitJointSkewedT, type JointSkewedT, jointSkewedTDraws } from "../../models/static/joint-skewed-t.js";
import { columnsOf } from "../book/virtual-returns.js";
import { jointEstimates } from "../estimates.js";
import { following, type Method, type MethodOptions } from "../method.js";
import { fhs, fhsRecipe, throughRoot } from "./fhs.js";
import { Filtered, type FilteredState } from "./filtered.js";
import { DEFAULT_PATHS, pathCount, tooManyToSimulate } from "./simulation.js";

const NAME = "skew-t";

interface SkewedState {
  readonly joint: FilteredState;
  readonly shape: JointSkewedT;
}

const isChosen = ({ distribution }: MethodOptions): boolean => distribution === NAME;
const pathsOf = ({ paths }: MethodOptions): number => Number(paths ?? DEFAULT_PATHS);
const asFhs = (options: MethodOptions): Parameters<typeof fhs.forecaster>[1] =>
  fhs.choices.parse({ ...options, bands: false });

/** Giot and Laurent's simulation: `fhs`, with its whitened residuals replaced by draws from a skewed t fitted to them. */
const skewed: Pick<Method<SkewedState, JointModel>, "fit" | "forecaster"> = {
  fit(input) {
    const fitted = fhs.fit({ ...input, options: asFhs(input.options) });
    const columns = columnsOf(fitted.state.memory, input.sample.length, fitted.state.filter.bar);
    const faults = [...fitted.faults];
    const { nu, lambda } = HEAVY_SHAPE;
    const shape = attempt(faults, "skewed t", `a symmetric one with ${nu} degrees of freedom stands in`, () =>
      fitJointSkewedT(columns),
    ) ?? { nu, lambdas: columns.map(() => lambda) };
    const skews = [Math.min(...shape.lambdas), Math.max(...shape.lambdas)].map((value) => value.toFixed(2));
    const note = `the skewed t has ${shape.nu.toFixed(1)} degrees of freedom, and lambdas from ${skews.join(" to ")}`;
    return { state: { joint: fitted.state, shape }, notes: [...fitted.notes, note], faults };
  },
  forecaster(state, options) {
    const joint = new Filtered(state.joint, asFhs(options), fhsRecipe);
    let draws: Float64Array | undefined;
    return {
      ...following(joint),
      state,
      describe() {
        const { nu, lambdas } = state.shape;
        const skews = joint.symbols.map((symbol, i) => ({
          subject: `skewed t, ${symbol}`,
          values: { nu, lambda: lambdas[i] },
        }));
        return { estimates: [...jointEstimates(joint.parameters), ...skews], hasOwnMoments: true };
      },
      forecast(outlook) {
        draws ??= jointSkewedTDraws(state.shape, pathsOf(options));
        return throughRoot(joint, draws, outlook);
      },
    };
  },
};

/** Adds `distribution: skew-t`, under which a book's law has no closed form. */
export function withSkewedT(base: Method<unknown, JointModel>): Method<unknown, JointModel> {
  const chosen = (options: MethodOptions): Pick<Method<unknown, JointModel>, "fit" | "forecaster"> =>
    isChosen(options) ? skewed : base;
  return {
    ...base,
    choices: base.choices.extend({ paths: pathCount.optional() }),
    refuses: (options, written) =>
      written.includes("paths") && !isChosen(options)
        ? { key: "paths", message: `applies only with distribution: ${NAME}` }
        : base.refuses?.(options, written),
    refusesSize: (options, symbols) =>
      base.refusesSize?.(options, symbols) ??
      (isChosen(options) ? tooManyToSimulate(`distribution ${NAME}`, pathsOf(options), symbols) : undefined),
    optionTreatmentsWith: (options) => (isChosen(options) ? fhs.optionTreatments : undefined),
    whyNoBand: (options, use) => (isChosen(options) ? `distribution ${NAME} has none` : base.whyNoBand?.(options, use)),
    fit: (input) => chosen(input.options).fit(input),
    forecaster: (state, options) => chosen(options).forecaster(state, options),
  };
}
