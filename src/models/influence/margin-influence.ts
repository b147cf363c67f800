import { cholesky } from "../../math/matrix/cholesky.js";
import { crossProducts, dot } from "../../math/matrix/products.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { sum } from "../../math/moments.js";
import type { Margin } from "../joint/joint-filter.js";
import { BASIC_MEANS } from "../mean/forms.js";
import { observedValues, type Series } from "../sample.js";
import { mayHaveBent } from "../volatility/fit-garch.js";
import { BASIC_VOLATILITIES } from "../volatility/forms.js";
import { advance, initialState } from "../volatility/garch.js";
import { INNOVATIONS } from "../volatility/innovations.js";
import type { GarchSpecification } from "../volatility/specification.js";
import { groupCount, sumByGroup } from "./groups.js";
import { advanceMarginSlopes, DYNAMICS, initialMarginSlopes } from "./margin-slopes.js";
import { solveScores } from "./solve-scores.js";

/** Each array holds an error's terms by group. */
export interface MarginInfluence {
  /** The places in `DYNAMICS` of the estimated parameters, which `errors` follows. */
  readonly indexes: readonly number[];
  readonly errors: readonly Float64Array[];
  /** Of the log volatility, averaged over the window. The residuals are off by as much the other way. */
  readonly level: Float64Array;
  /** Of the mean over the volatility, averaged likewise. */
  readonly drift: Float64Array;
  readonly nu: Float64Array | undefined;
}

// A bar's density moves with the parameters through four channels: its location, its log scale, nu and lambda.
const [LOCATION, SCALE, NU, LAMBDA] = [0, 1, 2, 3];
const CHANNELS = 4;
const NORMAL_INFORMATION = Float64Array.of(1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

/** For one parameter, how far it moves each channel on each bar. */
type Loadings = readonly (readonly [channel: number, byBar: Float64Array])[];

/**
 * The sandwich with the expected information as its bread. Unlike the Hessian, that stays positive semi-definite when a
 * parameter is on its bound. Bar t is counted at `firstBar + t` modulo the window, as in the filter's rings.
 */
export function marginInfluence(
  margin: Margin,
  series: Series,
  { mean, volatility, distribution }: GarchSpecification,
  firstBar: number,
): MarginInfluence {
  const indexes = [...BASIC_MEANS[mean].basicBlocks, ...BASIC_VOLATILITIES[volatility].basicBlocks].flatMap(
    ({ names }) => names.map((name) => DYNAMICS.indexOf(name)),
  );
  const { locations, scales, present, scores } = trace(margin, series, distribution, indexes, firstBar);
  const shapes = INNOVATIONS[distribution].blocks.flatMap(({ names }) => names);
  const loadings: Loadings[] = [
    ...indexes.map((_, k): Loadings => {
      const scale = [SCALE, scales[k]] as const;
      return mean === "zero" ? [scale] : [scale, [LOCATION, locations[k]]];
    }),
    ...shapes.map((name): Loadings => [[name === "nu" ? NU : LAMBDA, present]]),
  ];
  const count = sum(present);
  const perBar = distribution === "normal" ? NORMAL_INFORMATION : crossProducts(scores).map((total) => total / count);
  const factor = informationOf(loadings, perBar);
  cholesky(factor, loadings.length, factor);
  const errors = loadings.map((own) => sumByGroup(scoresOf(own, scores)));
  solveScores(factor, errors);

  const averaged = (slopes: readonly Float64Array[]): Float64Array => {
    const total = new Float64Array(groupCount(present.length));
    for (const [k, byBar] of slopes.entries()) addScaled(total, sum(byBar) / count, errors[k]);
    return total;
  };
  return {
    indexes,
    errors: errors.slice(0, indexes.length),
    level: averaged(scales),
    drift: averaged(locations),
    nu: errors.at(indexes.length),
  };
}

interface Trace {
  readonly locations: readonly Float64Array[];
  readonly scales: readonly Float64Array[];
  readonly present: Float64Array;
  /** By channel. */
  readonly scores: readonly Float64Array[];
}

function trace(
  margin: Margin,
  series: Series,
  distribution: GarchSpecification["distribution"],
  indexes: readonly number[],
  firstBar: number,
): Trace {
  const { values, observed } = series;
  const blank = (): Float64Array => new Float64Array(values.length);
  const [locations, scales, present] = [indexes.map(blank), indexes.map(blank), blank()];
  const scores = Array.from({ length: CHANNELS }, blank);
  const density = INNOVATIONS[distribution].density(margin.parameters);
  const returns = observedValues(series);
  const state = initialState(margin.parameters, returns);
  const slopes = initialMarginSlopes();
  const last = observed.lastIndexOf(1);
  for (let t = 0; t < values.length; t++) {
    if (!observed[t]) continue;
    const slot = (firstBar + t) % values.length;
    for (let k = 0; k < indexes.length && state.variance > 0; k++) {
      locations[k][slot] = slopes.mean[indexes[k]] / Math.sqrt(state.variance);
      scales[k][slot] = slopes.variance[indexes[k]] / (2 * state.variance);
    }
    advanceMarginSlopes(margin, state, values[t], slopes);
    const residual = advance(margin.parameters, state, values[t], margin.minVariance);
    // A jump's score is far too large to be first-order, and would be multiplied by the same jump in today's variance.
    if (t === last && mayHaveBent(returns, residual)) continue;
    density.logPdf(residual);
    present[slot] = 1;
    scores[LOCATION][slot] = -density.byZ;
    scores[SCALE][slot] = -1 - residual * density.byZ;
    scores[NU][slot] = density.byNu;
    scores[LAMBDA][slot] = density.byLambda;
  }
  return { locations, scales, present, scores };
}

/** Its lower triangle. */
function informationOf(loadings: readonly Loadings[], perBar: Float64Array): Float64Array {
  const size = loadings.length;
  const information = new Float64Array(size * size);
  for (let k = 0; k < size; k++) {
    for (let m = 0; m <= k; m++) {
      for (const [row, x] of loadings[k]) {
        for (const [column, y] of loadings[m])
          information[k * size + m] += perBar[row * CHANNELS + column] * dot(x, 0, y, 0, x.length);
      }
    }
  }
  return information;
}

function scoresOf(loadings: Loadings, channels: readonly Float64Array[]): Float64Array {
  const scores = new Float64Array(channels[0].length);
  for (const [channel, byBar] of loadings) {
    for (let t = 0; t < scores.length; t++) scores[t] += byBar[t] * channels[channel][t];
  }
  return scores;
}
