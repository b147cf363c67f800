import { toCorrelation } from "../../math/matrix/products.js";
import { attempt, HEAVY_SHAPE } from "../../models/joint/fit-joint.js";
import type { JointModel } from "../../models/joint/joint-filter.js";
import { fitJointSkewedT, type JointSkewedT, jointSkewedTDraws } from "../../models/static/joint-skewed-t.js";
import { fitMarketSkew, leadingDirection, type MarketSkew, withMarketSkew } from "../../models/static/market-skew.js";
import { columnsOf } from "../book/virtual-returns.js";
import { jointEstimates } from "../estimates.js";
import { Filtered, type FilteredState } from "../filtered/filtered.js";
import { following, type Method, type MethodSettings } from "../method.js";
import { fhs, fhsRecipe, throughRoot } from "../methods/fhs.js";
import { onePerPath } from "../scenarios/count.js";
import { DEFAULT_PATHS, pathCount, tooManyToSimulate } from "../scenarios/simulation.js";

const NAME = "skew-t";

export interface SkewedState {
  readonly joint: FilteredState;
  readonly shape: JointSkewedT;
  /** Absent for one symbol, and where its fit was refused. */
  readonly market?: MarketSkew;
}

const isChosen = ({ distribution }: MethodSettings): boolean => distribution === NAME;
const pathsOf = ({ paths }: MethodSettings): number => Number(paths ?? DEFAULT_PATHS);
const asFhs = (methodSettings: MethodSettings): Parameters<typeof fhs.forecaster>[1] =>
  fhs.choices.parse({ ...methodSettings, bands: false });

/** Giot and Laurent's simulation: `fhs`, with its whitened residuals replaced by draws from a skewed t fitted to them. */
const skewed: Pick<Method<SkewedState, JointModel>, "fit" | "forecaster"> = {
  fit(input) {
    const fitted = fhs.fit({ ...input, methodSettings: asFhs(input.methodSettings) });
    const columns = columnsOf(fitted.state.memory, input.sample.length, fitted.state.filter.bar);
    const faults = [...fitted.faults];
    const { nu, lambda } = HEAVY_SHAPE;
    const shape = attempt(faults, "skewed t", `a symmetric one with ${nu} degrees of freedom stands in`, () =>
      fitJointSkewedT(columns),
    ) ?? { nu, lambdas: columns.map(() => lambda) };
    const market =
      columns.length > 1
        ? attempt(faults, "the market's skewed t", "the symbols' own stand in", () =>
            fitMarketSkew(columns, marketDirection(fitted.state)),
          )
        : undefined;
    const skews = [Math.min(...shape.lambdas), Math.max(...shape.lambdas)].map((value) => value.toFixed(2));
    const note = `the skewed t has ${shape.nu.toFixed(1)} degrees of freedom, and lambdas from ${skews.join(" to ")}`;
    return { state: { joint: fitted.state, shape, market }, notes: [...fitted.notes, note], faults };
  },
  forecaster(state, methodSettings) {
    const joint = new Filtered(state.joint, asFhs(methodSettings), fhsRecipe);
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
        const { market } = state;
        if (market) skews.push({ subject: "skewed t, the market", values: { nu: market.nu, lambda: market.lambda } });
        return { estimates: [...jointEstimates(joint.parameters), ...skews], hasOwnMoments: true };
      },
      forecast(request) {
        draws ??= withMarketSkew(jointSkewedTDraws(state.shape, pathsOf(methodSettings)), state.market);
        return throughRoot(joint, draws, request);
      },
    };
  },
};

function marketDirection({ filter, memoryKind }: FilteredState): Float64Array {
  const size = filter.margins.length;
  const correlation = toCorrelation(filter.model.joint.target, size, new Float64Array(size * size));
  return leadingDirection(correlation, size, memoryKind === "cholesky" ? "cholesky" : "symmetric");
}

/** Adds `distribution: skew-t`, under which a book's law has no closed form. */
export function withSkewedT(base: Method<unknown, JointModel>): Method<unknown, JointModel> {
  const chosen = (methodSettings: MethodSettings): Pick<Method<unknown, JointModel>, "fit" | "forecaster"> =>
    isChosen(methodSettings) ? skewed : base;
  return {
    ...base,
    choices: base.choices.extend({ paths: pathCount.optional() }),
    refuses: (methodSettings, written) =>
      written.includes("paths") && !isChosen(methodSettings)
        ? { key: "paths", message: `applies only with distribution: ${NAME}` }
        : base.refuses?.(methodSettings, written),
    refusesSize: (methodSettings, symbols) =>
      base.refusesSize?.(methodSettings, symbols) ??
      (isChosen(methodSettings)
        ? tooManyToSimulate(`distribution ${NAME}`, pathsOf(methodSettings), symbols)
        : undefined),
    scenarios: (methodSettings, size) =>
      isChosen(methodSettings) ? onePerPath({ paths: pathsOf(methodSettings) }) : base.scenarios(methodSettings, size),
    optionTreatmentsWith: (methodSettings) => (isChosen(methodSettings) ? fhs.optionTreatments : undefined),
    whyNoBand: (methodSettings, use) =>
      isChosen(methodSettings) ? `distribution ${NAME} has none` : base.whyNoBand?.(methodSettings, use),
    fit: (input) => chosen(input.methodSettings).fit(input),
    forecaster: (state, methodSettings) => chosen(methodSettings).forecaster(state, methodSettings),
  };
}
