import { z } from "zod";
import { RISK_SOURCES } from "../../../src/risk/factor-budget.js";
import { byPortfolio } from "../merge.js";
import { published } from "../questions.js";
import { API, type Route, route } from "../route.js";
import { seriesQuery } from "../series-query.js";
import { figure, figureStatus, notes, riskEvent, seriesKey, time } from "../shapes.js";

const measures = z.object({ volatility: z.number(), var: z.number(), es: z.number() });
const contribution = measures.extend({ share: measures.partial() });
const bookQuery = seriesQuery.required({ portfolio: true });

export const RISK_ROUTES: readonly Route[] = [
  route({
    name: "getRisk",
    method: "GET",
    path: `${API}/risk`,
    summary: "The latest figures",
    access: ["read"],
    query: seriesQuery,
    response: z.object({ figures: z.array(riskEvent) }),
    answeredBy: "owners",
    merge: (answers) => ({ figures: byPortfolio(answers.map(({ figures }) => figures)) }),
    answer({ monitor, query }) {
      const engine = published(monitor);
      return { figures: engine.figures(query) };
    },
    scope: async (call, whole) => ({ figures: call.rights.own((await whole(call)).figures) }),
  }),
  route({
    name: "getContributions",
    method: "GET",
    path: `${API}/contributions`,
    summary: "A portfolio's risk by position and by child",
    access: ["read"],
    kind: "computation",
    query: bookQuery.extend({
      by: z.enum(["position", "factor"]).optional().describe("factor adds the split by kind of factor"),
      top: z.coerce
        .number()
        .int()
        .min(0)
        .optional()
        .describe("Lists only so many positions, the largest by VaR. Each costs two valuations of the book"),
    }),
    response: measures.partial().extend({
      ...seriesKey,
      ...riskEvent.pick({ varLow: true, varHigh: true, esLow: true, esHigh: true }).shape,
      ...figureStatus,
      provisional: z.boolean(),
      notes,
      value: figure,
      gross: figure,
      net: figure,
      contributions: z.array(
        contribution.extend({
          symbol: z.string(),
          quantity: z.number(),
          marginal: measures,
          incrementalVar: z.number(),
          bestHedge: z.object({ quantity: z.number(), var: z.number() }),
        }),
      ),
      children: z.array(contribution.extend({ portfolio: z.string() })),
      factors: z.array(contribution.extend({ kind: z.enum(RISK_SOURCES) })).optional(),
    }),
    answeredBy: "owners",
    answer: ({ monitor, query }) => monitor.ask((engine) => engine.budget(query.portfolio, query)),
    scope: "named book",
  }),
  route({
    name: "getStress",
    method: "GET",
    path: `${API}/stress`,
    summary: "A portfolio's profit in each named scenario and in its worst past bars",
    access: ["read"],
    kind: "computation",
    query: bookQuery.pick({ portfolio: true }),
    response: z.object({
      portfolio: z.string(),
      ...figureStatus,
      scenarios: z.array(
        z.object({
          name: z.string(),
          pnl: figure,
          omission: z.string().optional().describe("What it should move and cannot"),
        }),
      ),
      worstBars: z.array(z.object({ time, pnl: z.number() })),
    }),
    answeredBy: "owners",
    answer: ({ monitor, query }) => monitor.ask((engine) => engine.stress(query.portfolio)),
    scope: "named book",
  }),
];
