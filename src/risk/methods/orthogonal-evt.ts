import { z } from "zod";
import { dot } from "../../math/matrix/products.js";
import { advanceEquation } from "../../models/dynamics/equation-filter.js";
import { ESTIMATORS, fitOrthogonal, type OrthogonalState } from "../../models/orthogonal/fit-orthogonal.js";
import { BASES } from "../../models/orthogonal/principal-components.js";
import { MIN_RETURNS, VARIANCE_FLOOR } from "../../models/volatility/fit-garch.js";
import { paretoChoices } from "../book/pareto-risk.js";
import { seriesChoices } from "../filtered/dynamics-choices.js";
import { onFilledReturns } from "../filtered/filled-returns.js";
import { keysOf } from "../filtered/joint-choices.js";
import { onePerPath } from "../scenarios/count.js";
import { pathsChoice, tooManyToSimulate } from "../scenarios/simulation.js";
import { type Aggregate, simulateComponents, sumComponents } from "../variants/orthogonal-aggregates.js";

const AGGREGATES = { simulate: simulateComponents, sum: sumComponents };

const choices = z.object({
  basis: z.enum(BASES).default("correlation"),
  components: z.int().min(1).optional(),
  mean: seriesChoices.shape.mean.unwrap().default("arma"),
  volatility: z.enum(["gjr", "garch"]).default("gjr"),
  p: seriesChoices.shape.p,
  q: seriesChoices.shape.q,
  estimator: z.enum(ESTIMATORS).default("qml"),
  ...paretoChoices.shape,
  aggregate: z.enum(keysOf(AGGREGATES)).default("simulate"),
  paths: pathsChoice,
});

/** Božović's method: principal components, each with an ARMA-GJR and a Pareto tail on both sides. */
export const orthogonalEvt = onFilledReturns<OrthogonalState, z.infer<typeof choices>>({
  choices,
  minWindow: MIN_RETURNS,
  scenarios: (methodSettings) => (methodSettings.aggregate === "sum" ? undefined : onePerPath(methodSettings)),
  optionTreatments: ["full", "delta-gamma", "delta"],
  optionTreatmentsWith: ({ aggregate }) => (aggregate === "sum" ? ["delta"] : undefined),
  refusesSize: ({ paths }, symbols) => tooManyToSimulate("orthogonal-evt", paths, symbols),
  caveat: ({ aggregate }) =>
    aggregate === "sum"
      ? "aggregate: sum puts every component in its tail at once, so it overstates VaR, most of all for hedged books"
      : undefined,
  fitColumns: fitOrthogonal,
  follow(state, { aggregate, paths }) {
    const { components, covered } = state.model;
    let forecast: ReturnType<Aggregate> | undefined;
    return {
      update(returns) {
        for (const [k, { dynamics, weights }] of components.entries())
          advanceEquation(dynamics, state.next[k], dot(weights, 0, returns, 0, returns.length), VARIANCE_FLOOR);
      },
      covers: (asset) =>
        covered[asset] &&
        components.some(({ loadings }, k) => loadings[asset] !== 0 && state.next[k].variance > VARIANCE_FLOOR),
      forecast(request) {
        forecast ??= AGGREGATES[aggregate](state, paths);
        return forecast(request);
      },
    };
  },
});
