import { z } from "zod";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bandChoice } from "../bands/settings.js";
import { bookMethod } from "../book/book-method.js";
import { paretoChoices } from "../book/pareto-risk.js";
import type { SeriesFitInput } from "../book/series-model.js";
import { bootstrapErrors, normalErrors, overHorizon } from "../book/static-errors.js";
import { STATIC_LAWS, type StaticLawName, type StaticShape } from "../book/static-laws.js";
import { keysOf } from "../filtered/joint-choices.js";
import { scaledTails } from "../losses/book-losses.js";
import type { Method } from "../method.js";
import { fromLaw } from "../scenarios/count.js";
import { staticJointT, tooLargeForJointT } from "../variants/static-joint-t.js";

const JOINT = "multivariate-t";
const ONE_BAR = Float64Array.of(1);

const lawChoices = paretoChoices.extend({ distribution: z.enum(keysOf(STATIC_LAWS)), bands: bandChoice });
const choices = lawChoices.extend({
  distribution: z.enum([...keysOf<StaticLawName>(STATIC_LAWS), JOINT]).default("normal"),
});
type LawOptions = z.infer<typeof lawChoices>;
type Settings = z.infer<typeof choices>;

export interface StaticFit extends StaticShape {
  /** Of VaR and ES in units of the volatility, by tail probability. */
  readonly errors: ReadonlyMap<number, Tail>;
}

const onBook = bookMethod<StaticFit, LawOptions>({
  choices: lawChoices,
  minWindow: MIN_RETURNS,
  scenarios: fromLaw,
  bandConfidence: ({ bands }) => bands?.confidence,
  fitSeries(input) {
    const { returns, methodSettings, previous, tailProbabilities } = input;
    const found = STATIC_LAWS[methodSettings.distribution].fit?.(returns, methodSettings, previous) ?? {
      parameters: {},
    };
    const errors = new Map(errorsOf(input, found.parameters).map((error, level) => [tailProbabilities[level], error]));
    return { ...found, parameters: { ...found.parameters, errors } };
  },
  forecastSeries({ parameters, returns, methodSettings, scales, tailProbabilities }) {
    const risk = STATIC_LAWS[methodSettings.distribution].risk(parameters, returns, scales, tailProbabilities);
    const errors = tailProbabilities.flatMap((probability) => parameters.errors.get(probability) ?? []);
    const hasBand = errors.length === tailProbabilities.length && !risk.doubt;
    return hasBand
      ? { ...risk, standardErrors: () => scaledTails(overHorizon(errors, scales, returns.length), risk.volatility) }
      : risk;
  },
});

function errorsOf(
  { returns, methodSettings, tailProbabilities }: SeriesFitInput<StaticFit, LawOptions>,
  shape: StaticShape,
): Tail[] {
  const { bands, distribution } = methodSettings;
  if (!bands) return [];
  if (distribution === "normal" && bands.method === "asymptotic")
    return normalErrors(returns.length, tailProbabilities);
  const { fit, risk } = STATIC_LAWS[distribution];
  const errors = bootstrapErrors(
    returns,
    bands.draws,
    (drawn) => risk(fit?.(drawn, methodSettings).parameters ?? {}, drawn, ONE_BAR, tailProbabilities).tails,
  );
  return scaledTails(errors, 1 / risk(shape, returns, ONE_BAR, tailProbabilities).volatility);
}

const chosen = ({ distribution }: Settings): Pick<Method, "fit" | "forecaster"> =>
  distribution === JOINT ? staticJointT : onBook;

/** One unconditional law for the whole window. */
export const staticLaw: Method<unknown, unknown, Settings> = {
  choices,
  minWindow: MIN_RETURNS,
  scenarios: fromLaw,
  optionTreatments: ["delta"],
  refuses({ distribution }, written) {
    const key = distribution === "evt" ? undefined : written.find((other) => other in paretoChoices.shape);
    return key ? { key, message: "applies only with distribution: evt" } : undefined;
  },
  refusesSize: ({ distribution }, symbols) => (distribution === JOINT ? tooLargeForJointT(symbols) : undefined),
  readsBooks: ({ distribution }) => (distribution === JOINT ? undefined : "weights"),
  caveat: ({ distribution }) =>
    distribution === "cornish-fisher"
      ? "Cornish-Fisher has no CDF, and its figures are incomplete whenever skew and kurtosis leave its domain"
      : undefined,
  whyNoBand({ distribution, bands }) {
    if (distribution === JOINT) return "a static multivariate t has none";
    return bands ? undefined : "its bands are off";
  },
  fit: (input) => chosen(input.methodSettings).fit(input),
  forecaster: (state, methodSettings) => chosen(methodSettings).forecaster(state, methodSettings),
};
