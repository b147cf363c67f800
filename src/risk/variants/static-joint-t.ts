import { studentT } from "../../math/distributions/student-t.js";
import { dot } from "../../math/matrix/products.js";
import { sum } from "../../math/moments.js";
import { lossTails } from "../../math/tails/law-tails.js";
import { FitError } from "../../models/fit-error.js";
import { fitStudentT, type StudentLaw } from "../../models/static/fit-t.js";
import type { Moments } from "../../models/steps.js";
import { columnsIn, fitSymbolFilter, symbolFilterOf } from "../book/symbol-filter.js";
import type { FilteredState } from "../filtered/filtered.js";
import type { ForecastRequest } from "../forecast.js";
import type { Method } from "../method.js";

const MAX_SYMBOLS = 200;

export function tooLargeForJointT(symbols: number): string | undefined {
  return symbols > MAX_SYMBOLS
    ? `a multivariate t takes at most ${MAX_SYMBOLS} symbols, not ${symbols}: use distribution t, which fits each book`
    : undefined;
}

export interface StaticJointState {
  readonly symbols: FilteredState;
  readonly law: StudentLaw;
}

/** One multivariate t for all symbols, which stays as it is until the next fit. */
export const staticJointT: Pick<Method<StaticJointState, StudentLaw>, "fit" | "forecaster"> = {
  fit(input) {
    const tooLarge = tooLargeForJointT(input.sample.length);
    if (tooLarge) throw new FitError("implausible", tooLarge);
    const symbols = fitSymbolFilter(input);
    const { location, scatter, nu } = fitStudentT(columnsIn(symbols));
    return { state: { symbols, law: { location, scatter, nu } }, notes: [], faults: [] };
  },
  forecaster(state) {
    const filter = symbolFilterOf(state.symbols);
    const { location, scatter, nu } = state.law;
    const size = location.length;
    const moments = ({ scales, count }: ForecastRequest): Moments => ({
      mean: location.map((value, i) => value * sum(scales[i])),
      covariance: scatter.map(
        (value, k) => ((value * nu) / (nu - 2)) * dot(scales[Math.floor(k / size)], 0, scales[k % size], 0, count),
      ),
    });
    return {
      state,
      parameters: state.law,
      symbols: filter.symbols,
      update: (row) => filter.update(row),
      volatility: (asset) => filter.volatility(asset),
      moments,
      describe: () => ({ estimates: [{ subject: "all symbols", values: { nu } }], hasOwnMoments: true }),
      forecast(request) {
        const tails = lossTails(studentT(nu), request.tailProbabilities);
        return { kind: "elliptical", ...moments(request), tails, nu, hasCdf: true };
      },
    };
  },
};
