import { z } from "zod";
import type { Queries } from "../../../src/engine/queries/queries.js";
import { rulesOf } from "../../../src/market/hours/session.js";
import { formatDuration } from "../../../src/market/time.js";
import { OPTIMISED_BOOKS } from "../../../src/portfolio/book.js";
import { API, type Frozen, type Route, route } from "../route.js";
import { figure } from "../shapes.js";

const portfolio = z.object({
  name: z.string(),
  parent: z.string().optional(),
  children: z.array(z.string()),
  kind: z.enum(["units", "weights", ...OPTIMISED_BOOKS]).describe("Only a portfolio of units takes fills"),
  provisional: z.boolean(),
  value: figure,
  gross: figure,
  net: figure,
  positions: z
    .array(z.object({ symbol: z.string(), quantity: z.number(), value: figure }))
    .describe("Its own and those of all portfolios below it, with pending fills"),
});

const overview = z.object({
  currency: z.string(),
  bar: z.string(),
  timezone: z.string().describe("Of the session"),
  officialModel: z.string(),
  models: z.array(z.object({ name: z.string(), method: z.string(), window: z.int() })),
  confidences: z.array(z.number()),
  horizons: z.array(z.string()),
  portfolios: z.array(portfolio),
});

export type Overview = z.output<typeof overview>;

export const PORTFOLIO_ROUTES: readonly Route[] = [
  route({
    name: "getPortfolios",
    method: "GET",
    path: `${API}/portfolios`,
    summary: "The hierarchy with its current positions, and the monitor's settings",
    access: ["read"],
    kind: "computation",
    response: overview,
    answeredBy: "lead",
    answer: ({ monitor }) => monitor.ask(overviewOf),
    scope: ({ monitor, rights }) =>
      monitor.ask((engine) => {
        const { portfolios, ...settings } = overviewOf(engine);
        const own = portfolios.filter(({ name }) => rights.has(name));
        return {
          ...settings,
          portfolios: own.map((book) => (rights.has(book.parent) ? book : { ...book, parent: undefined })),
        };
      }),
  }),
];

function overviewOf(engine: Queries): Frozen<Overview> {
  const { currency, barMs, session, officialModel, models, confidences, horizons } = engine.definition;
  return {
    currency,
    bar: formatDuration(barMs),
    timezone: rulesOf(session).timezone,
    officialModel,
    models: models.map(({ name, method, window }) => ({ name, method, window })),
    confidences: [...confidences],
    horizons: horizons.map(({ label }) => label),
    portfolios: engine.portfolios(),
  };
}
