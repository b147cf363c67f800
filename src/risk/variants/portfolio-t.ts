import { z } from "zod";
import { studentT } from "../../math/distributions/student-t.js";
import { lossTails } from "../../math/tails/law-tails.js";
import { capResidual, initialJointState, JointFilter, type JointModel } from "../../models/joint/joint-filter.js";
import { forecastMoments } from "../../models/joint/joint-forecast.js";
import { type ReturnRow, rowsOf, type Sample } from "../../models/sample.js";
import { fitNu } from "../../models/static/fit-nu.js";
import { type Moments, unitSteps } from "../../models/steps.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { INNOVATIONS } from "../../models/volatility/innovations.js";
import { jointEstimates } from "../estimates.js";
import { keysOf } from "../filtered/joint-choices.js";
import type { BookSeries } from "../forecast.js";
import { type Forecaster, following, type Method, type MethodSettings } from "../method.js";

const NAME = "portfolio-t";
/** For a book that has no estimate of its own yet. */
const CAUTIOUS_NU = 4;

export interface PortfolioTState {
  readonly joint: unknown;
  readonly nuByBook: ReadonlyMap<string, number>;
}

const isChosen = ({ distribution }: MethodSettings): boolean => distribution === NAME;
const underNormal = (methodSettings: MethodSettings): MethodSettings => ({
  ...methodSettings,
  distribution: "normal",
  bands: undefined,
});

/** Adds `distribution: portfolio-t`: the joint filter as fitted under the normal, with a t tail of each book's own. */
export function withPortfolioT(base: Method<unknown, JointModel>): Method {
  const own: Pick<Method<PortfolioTState, JointModel>, "fit" | "forecaster"> = {
    fit(input) {
      const methodSettings = underNormal(input.methodSettings);
      const fitted = base.fit({ ...input, methodSettings });
      const model = base.forecaster(fitted.state, methodSettings).parameters;
      return {
        ...fitted,
        state: { joint: fitted.state, nuByBook: fitEachBook(model, input.sample, input.books ?? []) },
      };
    },
    forecaster: (state, methodSettings) =>
      withBookTails(base.forecaster(state.joint, underNormal(methodSettings)), state),
  };
  const chosen = (methodSettings: MethodSettings): Pick<Method, "fit" | "forecaster"> =>
    isChosen(methodSettings) ? own : base;
  return {
    ...base,
    choices: base.choices.extend({ distribution: z.enum([...keysOf(INNOVATIONS), NAME]).default("normal") }),
    refuses: (methodSettings, written) =>
      base.refuses?.(isChosen(methodSettings) ? underNormal(methodSettings) : methodSettings, written),
    whyNoBand: (methodSettings, use) =>
      isChosen(methodSettings) ? `distribution ${NAME} has none` : base.whyNoBand?.(methodSettings, use),
    readsBooks: (methodSettings) => (isChosen(methodSettings) ? "weights" : undefined),
    fit: (input) => chosen(input.methodSettings).fit(input),
    forecaster: (state, methodSettings) => chosen(methodSettings).forecaster(state, methodSettings),
  };
}

function withBookTails(
  joint: Forecaster<unknown, JointModel>,
  state: PortfolioTState,
): Forecaster<PortfolioTState, JointModel> {
  return {
    ...following(joint),
    state,
    describe: (book) => ({
      estimates: [
        ...jointEstimates(joint.parameters),
        { subject: book, values: { nu: state.nuByBook.get(book) ?? CAUTIOUS_NU } },
      ],
      hasOwnMoments: true,
    }),
    forecast(request) {
      const nu = (request.book && state.nuByBook.get(request.book.name)) ?? CAUTIOUS_NU;
      const tails = lossTails(studentT(nu), request.tailProbabilities);
      return { kind: "elliptical", ...joint.moments(request), tails, nu, hasCdf: true };
    },
  };
}

function fitEachBook(model: JointModel, sample: Sample, books: readonly BookSeries[]): Map<string, number> {
  const filter = new JointFilter(initialJointState(model, sample));
  const steps = unitSteps(sample.length, 1);
  const covariance = new Float64Array(sample.length ** 2);
  const residuals = books.map((): number[] => []);
  for (const row of rowsOf(sample)) {
    const moments = forecastMoments(filter, steps, covariance);
    for (const [b, book] of books.entries()) {
      const residual = residualOf(book, row, moments);
      if (residual !== undefined) residuals[b].push(residual);
    }
    filter.update(row);
  }
  return new Map(
    books.flatMap(({ name }, b) => (residuals[b].length < MIN_RETURNS ? [] : [[name, fitNu(residuals[b])]])),
  );
}

/** The book's return over its forecast volatility, both from the symbols that have a return on this bar. */
function residualOf({ weights }: BookSeries, row: ReturnRow, { mean, covariance }: Moments): number | undefined {
  const seen = weights.filter(({ asset }) => row.observed[asset]);
  let [shock, variance] = [0, 0];
  for (const { asset, amount } of seen) {
    shock += amount * (row.values[asset] - mean[asset]);
    for (const other of seen) variance += amount * other.amount * covariance[asset * mean.length + other.asset];
  }
  return variance > 0 ? capResidual(shock / Math.sqrt(variance)) : undefined;
}
