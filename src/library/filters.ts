import { defer, map, type OperatorFunction } from "rxjs";
import { z } from "zod";
import { InputError } from "../errors.js";
import { meanSquare } from "../math/moments.js";
import { FitError } from "../models/fit-error.js";
import { fitJoint } from "../models/joint/fit-joint.js";
import { initialJointState, JointFilter, type JointState } from "../models/joint/joint-filter.js";
import { forecastMoments } from "../models/joint/joint-forecast.js";
import { completeSeries, emptyRow, rowsOf } from "../models/sample.js";
import { unitSteps } from "../models/steps.js";
import { fitGarch as fitMargin, MIN_RETURNS, VARIANCE_FLOOR } from "../models/volatility/fit-garch.js";
import { advance } from "../models/volatility/garch.js";
import { compareText } from "../portfolio/holdings.js";
import { jointChoices, volatilityObjection } from "../risk/filtered/joint-choices.js";
import { checkedArgument, finite, returnSeries } from "./arguments.js";

/** As a model's keys in a config, and with the same defaults. */
export interface GarchChoices {
  readonly mean?: "zero" | "constant" | "ar1";
  readonly volatility?: "gjr" | "garch" | "ewma";
  readonly distribution?: "normal" | "t" | "skew-t";
  readonly decay?: number;
}

export interface DccChoices extends GarchChoices {
  readonly correlation?: "cdcc" | "dcc" | "ccc";
}

/** Of the next return. */
export interface GarchForecast {
  readonly mean: number;
  readonly variance: number;
}

/** h′ = omega + (alpha + gamma·[e < 0])·e² + beta·h, about an AR(1) mean. `nu` and `lambda` shape a t or skewed t. */
export type GarchParameters = Readonly<
  Record<"mu" | "phi" | "omega" | "alpha" | "gamma" | "beta" | "nu" | "lambda", number>
>;

/** Plain data, which may be stored as JSON. */
export interface GarchFit {
  readonly parameters: GarchParameters;
  /** Robust ones, of the parameters that were estimated. Absent where the Hessian is singular. */
  readonly standardErrors?: Partial<GarchParameters>;
  readonly logLikelihood: number;
  readonly next: GarchForecast;
  /** Keeps a run of zero returns from taking the variance to nothing. */
  readonly minVariance: number;
  readonly notes: readonly string[];
}

/** Of the next returns, in the order of the fit's symbols. */
export interface DccForecast {
  readonly mean: readonly number[];
  readonly covariance: readonly (readonly number[])[];
}

export interface DccFit {
  /** Sorted. */
  readonly symbols: readonly string[];
  readonly next: DccForecast;
  /** The parts that could not be fitted, each with what stands in for it. */
  readonly faults: readonly string[];
  readonly notes: readonly string[];
  /** @internal */
  readonly state: JointState;
}

const dccChoices = z.strictObject(jointChoices.shape);
const garchChoices = dccChoices.omit({ correlation: true });

const [signed, unsigned] = [z.number(), z.number().min(0)];
const storedFit = z.object({
  parameters: z.object({ mu: signed, phi: signed, omega: unsigned, alpha: unsigned, gamma: signed, beta: unsigned }),
  next: z.object({ mean: signed, variance: unsigned }),
  minVariance: unsigned,
});

function checkedChoices<Choices extends Required<Pick<GarchChoices, "volatility">>>(
  schema: z.ZodType<Choices>,
  given: GarchChoices,
): Choices {
  const choices = checkedArgument("choices", schema, given);
  const objection = volatilityObjection(choices, given.decay === undefined ? [] : ["decay"]);
  if (objection) throw new InputError(`choices.${objection.key}: ${objection.message}`);
  return choices;
}

/**
 * By quasi-maximum likelihood, on returns of any scale.
 * @throws FitError when no fit can be trusted.
 */
export function fitGarch(returns: ArrayLike<number>, choices: GarchChoices = {}): GarchFit {
  const sample = returnSeries("returns", returns);
  const fit = fitMargin(sample, checkedChoices(garchChoices, choices));
  const { parameters, logLikelihood, next, notes } = fit;
  const minVariance = VARIANCE_FLOOR * meanSquare(sample);
  return { parameters, standardErrors: fit.standardErrors(), logLikelihood, next, minVariance, notes };
}

/** Goes on from the end of the fit's sample: each return in, the forecast of the next out. */
export function garchFilter(fit: GarchFit): OperatorFunction<number, GarchForecast> {
  const { parameters, next, minVariance } = checkedArgument("fit", storedFit, fit);
  return (returns$) =>
    defer(() => {
      const state = { ...next };
      return returns$.pipe(
        map((value) => {
          advance(parameters, state, finite("A return", value), minVariance);
          return { ...state };
        }),
      );
    });
}

/** A GARCH model for each symbol, and then their correlations. The series must be of equal length. */
export function fitDcc(returns: Readonly<Record<string, ArrayLike<number>>>, choices: DccChoices = {}): DccFit {
  const symbols = Object.keys(returns ?? {}).sort(compareText);
  const sample = symbols.map((symbol) => completeSeries(symbol, returnSeries(`returns.${symbol}`, returns[symbol])));
  if (new Set(sample.map(({ values }) => values.length)).size !== 1)
    throw new InputError("returns: expected one or more series, all of the same length");
  const { length } = sample[0].values;
  if (length < MIN_RETURNS)
    throw new FitError("too few returns", `${length} given, and a fit needs at least ${MIN_RETURNS}`);
  const { model, faults, notes } = fitJoint(sample, checkedChoices(dccChoices, choices));
  const filter = new JointFilter(initialJointState(model, sample));
  for (const row of rowsOf(sample)) filter.update(row);
  return { symbols, next: forecastOf(filter), faults, notes, state: filter.state };
}

/** As `garchFilter`, for each bar's returns by symbol. A symbol that is left out of a bar keeps its variance. */
export function dccFilter(fit: DccFit): OperatorFunction<Readonly<Record<string, number>>, DccForecast> {
  const { symbols, state } = fit;
  if (!ArrayBuffer.isView(state?.model.joint.target))
    throw new InputError("fit: expected the result of fitDcc, which cannot be stored as JSON");
  const places = new Map(symbols.map((symbol, i) => [symbol, i]));
  return (returns$) =>
    defer(() => {
      const filter = new JointFilter(structuredClone(state));
      return returns$.pipe(
        map((returns) => {
          if (Object.prototype.toString.call(returns) !== "[object Object]")
            throw new InputError("A bar's returns: expected an object of returns by symbol, such as { AAPL: 0.01 }");
          const row = emptyRow(symbols.length);
          for (const [symbol, value] of Object.entries(returns)) {
            const place = places.get(symbol);
            if (place === undefined) throw new InputError(`${symbol} is not among the symbols that were fitted`);
            row.values[place] = finite(`The return of ${symbol}`, value);
            row.observed[place] = 1;
          }
          filter.update(row);
          return forecastOf(filter);
        }),
      );
    });
}

function forecastOf(filter: JointFilter): DccForecast {
  const { size } = filter;
  const { mean, covariance } = forecastMoments(filter, unitSteps(size, 1));
  return {
    mean: [...mean],
    covariance: Array.from(mean, (_, i) => [...covariance.subarray(i * size, (i + 1) * size)]),
  };
}
