import { z } from "zod";
import { MAX_REPORTED_SYMBOLS } from "../../../src/engine/queries/reports.js";
import { API, type Route, route } from "../route.js";
import { seriesQuery } from "../series-query.js";
import { time } from "../shapes.js";

const report = z.object({
  portfolio: z.string(),
  model: z.string(),
  method: z.string(),
  window: z.int(),
  refitEvery: z.int(),
  returnsMissing: z.int(),
  fitted: time.optional().describe("The end of the bar on which the parameters in use took effect"),
  notes: z.array(z.string()),
  notesLeftOut: z.int(),
  faults: z.array(z.string()),
  faultsLeftOut: z.int(),
  symbols: z
    .array(z.object({ symbol: z.string(), volatility: z.number(), unit: z.enum(["return", "price"]) }))
    .describe(`The ${MAX_REPORTED_SYMBOLS} largest exposures that the model covers. Volatility is of an average bar`),
  symbolsLeftOut: z.int(),
  correlations: z.array(z.array(z.number())).describe("In the order of symbols"),
  hasOwnMoments: z.boolean().optional().describe("False where an EWMA filter gives the volatilities and correlations"),
  estimates: z.array(
    z.object({ subject: z.string(), symbol: z.string().optional(), values: z.record(z.string(), z.number()) }),
  ),
  estimatesLeftOut: z.int(),
});

export const MODEL_ROUTES: readonly Route[] = [
  route({
    name: "getModel",
    method: "GET",
    path: `${API}/model`,
    summary: "A model's volatilities, correlations and last fit, for the symbols of one portfolio",
    access: ["read"],
    kind: "computation",
    query: seriesQuery.pick({ portfolio: true, model: true }).required({ portfolio: true }),
    response: report,
    answeredBy: "owners",
    answer: ({ monitor, query }) => monitor.ask((engine) => engine.model(query.portfolio, query.model)),
    scope: ({ monitor, query, rights }) =>
      monitor.ask((engine) => engine.model(query.portfolio, query.model, rights.books)),
  }),
];
