import { crossProducts } from "../../math/matrix/products.js";
import { meanSquare } from "../../math/moments.js";
import { type Estimate, maximise, type Problem } from "../../math/optimise/likelihood.js";
import { estimateTarget, isNearlySingular, MAX_ASSETS_FOR_FULL_LIKELIHOOD } from "../correlation/fit-dcc.js";
import type { Coefficients } from "../dynamics/equation.js";
import { type Errors, errorsByBar, mapValues, type Peak } from "../dynamics/sandwich.js";
import { BEKK_FORMS, type BekkForm } from "../dynamics/specification.js";
import { attempt, KEPT } from "../joint/fit-joint.js";
import { lastJump, MIN_RETURNS } from "../volatility/fit-garch.js";
import { DEFAULT_GARCH } from "../volatility/specification.js";
import { type Bekk, type BekkMatrices, persistenceOf } from "./bekk.js";
import { BekkLayout } from "./bekk-layout.js";
import { type BekkData, bekkData, bekkLikelihood } from "./bekk-likelihood.js";
import { bekkScores } from "./bekk-scores.js";
import { fitTargetedBekk } from "./targeted-bekk.js";

export interface BekkFit {
  readonly bekk: Bekk;
  readonly coefficients: Coefficients;
  errors(kind: "observed" | "expected"): Errors;
  /** The model at other coefficients. A targeted fit has none, as its coefficients leave out Ω. */
  at?(coefficients: Coefficients): Bekk;
  readonly notes: readonly string[];
  readonly faults: readonly string[];
}

const MIN_RETURNS_PER_PARAMETER = 10;
const SCORE_STEP = 1e-8;
const MAX_RESTARTS = 3;

/**
 * Quasi-maximum likelihood under the normal. Each form starts from the next simpler one, which stands in if it fails.
 * @param shocks For each symbol, without gaps.
 */
export function fitBekk(
  shocks: readonly Float64Array[],
  symbols: readonly string[],
  form: BekkForm,
  previous?: Bekk,
): BekkFit {
  const size = shocks.length;
  const scales = shocks.map((column) => Math.sqrt(meanSquare(column)));
  const columns = shocks.map((column, i) => column.map((shock) => shock / (scales[i] || 1)));
  const jump = shocks.map((column, i) => ({ symbol: symbols[i], why: lastJump(column) })).find(({ why }) => why);
  if (jump) {
    const faults = [`${jump.symbol}: ${jump.why}; ${previous ? KEPT : "EWMA stands in"}`];
    const ewma = targetedAt(undefined, columns, scales);
    return { ...ewma, bekk: previous ?? ewma.bekk, notes: [], faults };
  }
  const targeted = targetedFit(columns, scales);
  if (size > MAX_ASSETS_FOR_FULL_LIKELIHOOD) return targeted;

  const data = bekkData(columns);
  const toUnit = (matrices: BekkMatrices): BekkMatrices =>
    rescaled(
      matrices,
      scales.map((scale) => 1 / scale),
    );
  let [fit, fitted] = [targeted, "a scalar BEKK that targets the sample covariance"];
  for (const next of BEKK_FORMS.slice(0, BEKK_FORMS.indexOf(form) + 1)) {
    const layout = new BekkLayout(next, symbols);
    const refused = (why: string): BekkFit => ({
      ...fit,
      faults: [...fit.faults, `${form}: ${why}; ${fitted} stands in`],
    });
    if (isNearlySingular(data.start, size)) return refused("some symbols move as one");
    if (data.rows.length * size < MIN_RETURNS_PER_PARAMETER * layout.places.length)
      return refused(`the window is too short for ${layout.places.length} parameters`);
    const { peak, converged } = search(
      layout,
      data,
      toUnit(fit.bekk),
      next === form && previous ? toUnit(previous) : undefined,
    );
    if (!converged) return refused("the search stopped short of a maximum");
    [fit, fitted] = [freeFit(layout, peak, scales, { start: fit.bekk.start, isDiagonal: next !== "bekk" }), next];
  }
  return fit;
}

function search(
  layout: BekkLayout,
  data: BekkData,
  simpler: BekkMatrices,
  previous: BekkMatrices | undefined,
): { peak: Peak; converged: boolean } {
  const likelihood = bekkLikelihood(data);
  const problem: Problem<string> = {
    observations: data.rows.length,
    blocks: layout.blocks,
    fixed: layout.coefficientsOf(simpler),
    logLikelihood(coefficients, gradient) {
      const { value, slopes } = likelihood(layout.matricesOf(coefficients));
      for (const { name, matrix, cells } of layout.places)
        for (const cell of cells) gradient[name] += slopes[matrix][cell];
      return value;
    },
  };
  const from = (start: Coefficients): Estimate<string> => {
    const blocks = layout.blocks.map((block) => ({
      ...block,
      starts: [block.toBox(block.names.map((name) => start[name]))],
    }));
    return maximise({ ...problem, blocks });
  };
  const isWarm = previous && likelihood(previous).value > likelihood(simpler).value;
  let estimate = from(layout.coefficientsOf(isWarm ? previous : simpler));
  for (let restart = 0; !estimate.converged && restart < MAX_RESTARTS; restart++) estimate = from(estimate.parameters);
  const at = estimate.parameters;
  const shifted = layout.places.map(({ name }) => layout.matricesOf({ ...at, [name]: at[name] + SCORE_STEP }));
  const scores: Peak["scores"] = () => bekkScores(data, layout.matricesOf(at), shifted, SCORE_STEP);
  return { peak: { problem, at, scores }, converged: estimate.converged };
}

function freeFit(
  layout: BekkLayout,
  peak: Peak,
  scales: readonly number[],
  rest: Omit<Bekk, keyof BekkMatrices>,
): BekkFit {
  const fromUnit = (unit: Coefficients): Coefficients =>
    layout.coefficientsOf(rescaled(layout.matricesOf(unit), scales));
  const [coefficients, units] = [fromUnit(peak.at), fromUnit(mapValues(peak.at, () => 1))];
  const at = (given: Coefficients): Bekk => ({ ...layout.matricesOf(given), ...rest });
  const persistence = rest.isDiagonal ? 0 : persistenceOf(layout.matricesOf(peak.at), scales.length);
  return {
    bekk: at(coefficients),
    coefficients,
    at,
    errors: (kind) => mapValues(errorsByBar(peak, kind), (terms, name) => terms.map((term) => term * units[name])),
    notes:
      persistence < 1
        ? []
        : [`the BEKK's persistence is ${persistence.toFixed(4)}, so its forecasts grow with the horizon`],
    faults: [],
  };
}

function targetedFit(columns: readonly Float64Array[], scales: readonly number[]): BekkFit {
  const moving = columns.filter((_, i) => scales[i] > 0);
  const faults: string[] = [];
  const isFittable = moving.length > 0 && moving[0].length >= MIN_RETURNS;
  const peak = isFittable ? attempt(faults, "scalar-bekk", "EWMA stands in", () => fitTargetedBekk(moving)) : undefined;
  if (!isFittable) faults.push("scalar-bekk: too few returns that move; EWMA stands in");
  return { ...targetedAt(peak, columns, scales), faults };
}

/** Without a peak it is EWMA. */
function targetedAt(
  peak: Peak | undefined,
  columns: readonly Float64Array[],
  scales: readonly number[],
): Omit<BekkFit, "faults"> {
  const size = columns.length;
  const { A, B } = peak?.at ?? { A: Math.sqrt(1 - DEFAULT_GARCH.decay), B: Math.sqrt(DEFAULT_GARCH.decay) };
  const moments = crossProducts(columns).map((total) => total / columns[0].length);
  const target = size > MAX_ASSETS_FOR_FULL_LIKELIHOOD ? estimateTarget(columns, { a: 0, b: 0 }, true).target : moments;
  const scalar = (weight: number): Float64Array => target.map((_, k) => (k % (size + 1) === 0 ? weight : 0));
  const pull = Math.max(1 - A * A - B * B, 0);
  const start = target.map((entry, k) => entry * (scales[Math.floor(k / size)] * scales[k % size]));
  return {
    bekk: { start, omega: start.map((entry) => pull * entry), a: scalar(A), b: scalar(B), isDiagonal: true },
    coefficients: { A, B },
    errors: (kind) => (peak ? errorsByBar(peak, kind) : {}),
    notes: ["the BEKK targets the sample covariance, and was fitted by composite likelihood over neighbouring pairs"],
  };
}

/** The same model for shocks multiplied by `factors`. */
function rescaled({ omega, a, b }: BekkMatrices, factors: readonly number[]): BekkMatrices {
  const size = factors.length;
  const ofRow = (k: number): number => factors[Math.floor(k / size)];
  const similar = (matrix: Float64Array): Float64Array =>
    matrix.map((entry, k) => entry * (ofRow(k) / factors[k % size]));
  return { omega: omega.map((entry, k) => entry * ofRow(k) * factors[k % size]), a: similar(a), b: similar(b) };
}
