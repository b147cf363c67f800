import { mean } from "../../math/moments.js";
import { attempt, HEAVY_SHAPE, KEPT } from "../joint/fit-joint.js";
import type { JointModel } from "../joint/joint-filter.js";
import { MEANS } from "../mean/forms.js";
import { shocksOf } from "../mean/recursion.js";
import { observedValues, type Sample, type Series } from "../sample.js";
import { ewmaParameters } from "../volatility/forms/ewma.js";
import { VOLATILITIES } from "../volatility/forms.js";
import { type Equation, NO_TERMS } from "./equation.js";
import { type EquationFit, type EquationInput, fitEquation } from "./fit-equation.js";
import { meanInputs, onBarsOf } from "./process.js";
import type { EquationSpecification } from "./specification.js";

/** One equation for each symbol. */
export interface MarginsFit {
  readonly equations: readonly Equation[];
  /** For each symbol, the fits that its coefficients come from. */
  readonly fits: readonly (readonly EquationFit[])[];
  readonly faults: readonly string[];
}

/** The means alone, by least squares, for a variance that reads several symbols' shocks. */
export function fitMeans(sample: Sample, specification: EquationSpecification): MarginsFit {
  const faults: string[] = [];
  const found = sample.map(({ symbol }, i) => {
    if (specification.mean === "zero") return undefined;
    const input = inputOf(sample, i, MEANS[specification.mean].crossSymbol && sample);
    return attempt(faults, symbol, "a mean of zero stands in", () =>
      fitEquation({ ...input, stage: { only: "mean" } }, specification),
    );
  });
  const equations = found.map((fit) => fit?.parameters ?? fallback(specification));
  return { equations, fits: found.map((fit) => (fit ? [fit] : [])), faults };
}

/** An equation that is refused keeps its coefficients from `previous`. */
export function fitMargins(sample: Sample, specification: EquationSpecification, previous?: JointModel): MarginsFit {
  const means = VOLATILITIES[specification.volatility].crossSymbol && fitMeans(sample, specification);
  const shocks = means ? shockSample(means.equations, sample) : MEANS[specification.mean].crossSymbol && sample;
  const faults = [...(means?.faults ?? [])];
  const found = sample.map(({ symbol }, i) => {
    const last = previous?.margins.find((margin) => margin.symbol === symbol)?.parameters;
    const stage = means && { only: "variance" as const, held: means.equations[i] };
    const fit = attempt(faults, symbol, last ? KEPT : "EWMA stands in", () =>
      fitEquation({ ...inputOf(sample, i, shocks), stage }, specification, last),
    );
    if (fit) return { equation: fit.parameters, fits: [...(means?.fits[i] ?? []), fit] };
    return { equation: last ? relinked(last, sample) : fallback(specification), fits: [] };
  });
  return { equations: found.map(({ equation }) => equation), fits: found.map(({ fits }) => fits), faults };
}

/** The returns less their conditional means, with the same gaps. */
export function shockSample(equations: readonly Equation[], sample: Sample): Sample {
  return sample.map((series, i) => ({
    ...series,
    values: overAllBars(series, shocksOf(equations[i], ...meanInputs(equations[i], sample, i))),
  }));
}

/** From a value for each return of the series to one for each bar, with zeros in its gaps. */
export function overAllBars({ observed }: Series, values: Float64Array): Float64Array {
  let next = 0;
  return Float64Array.from(observed, (isThere) => (isThere ? values[next++] : 0));
}

/** @param shocks Of every symbol, for an equation with links. */
function inputOf(sample: Sample, own: number, shocks: Sample | undefined): EquationInput {
  const links = (shocks ?? []).flatMap((series, asset) => {
    const seen = observedValues(series).map((shock) => shock * shock);
    if (asset === own || seen.length === 0) return [];
    const typical = mean(seen);
    const squares = series.values.map((shock, t) => (series.observed[t] ? shock * shock : typical));
    const returns = onBarsOf(sample, own, sample[asset].values);
    return [{ symbol: series.symbol, asset, typicalSquare: typical, returns, squares: onBarsOf(sample, own, squares) }];
  });
  return { returns: observedValues(sample[own]), links };
}

function fallback({ decay }: EquationSpecification): Equation {
  return { ...ewmaParameters(decay), ...HEAVY_SHAPE };
}

/** For a sample whose symbols may have changed. What a symbol that has gone used to spill joins omega. */
function relinked(equation: Equation, sample: Sample): Equation {
  const { terms = NO_TERMS } = equation;
  const links = terms.links.map((link) => ({
    ...link,
    asset: sample.findIndex(({ symbol }) => symbol === link.symbol),
  }));
  const lost = links.reduce((total, link) => total + (link.asset < 0 ? link.spillover * link.typicalSquare : 0), 0);
  return {
    ...equation,
    omega: equation.omega + lost,
    terms: { ...terms, links: links.filter(({ asset }) => asset >= 0) },
  };
}
