import { z } from "zod";
import type { Engine } from "../../../src/engine/engine.js";
import { currentHoldings } from "../../../src/engine/queries/budget.js";
import { rulesOf } from "../../../src/market/hours/session.js";
import { formatDuration } from "../../../src/market/time.js";
import { OPTIMISED_BOOKS } from "../../../src/portfolio/book.js";
import { valuationOf } from "../../../src/portfolio/holdings.js";
import { API, type Route, route } from "../route.js";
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
  }),
];

function overviewOf({ parts }: Engine): Overview {
  const { currency, barMs, session, officialModel, models, confidences, horizons } = parts.definition;
  const holdingsOf = currentHoldings(parts);
  return {
    currency,
    bar: formatDuration(barMs),
    timezone: rulesOf(session).timezone,
    officialModel,
    models: models.map(({ name, method, window }) => ({ name, method, window })),
    confidences: [...confidences],
    horizons: horizons.map(({ label }) => label),
    portfolios: parts.books.all.map((book) => {
      const holdings = holdingsOf(book);
      return {
        name: book.name,
        parent: book.parent?.name,
        children: book.children.map(({ name }) => name),
        kind: book.composition.kind,
        provisional: holdings !== book.holdings,
        ...valuationOf(holdings),
        positions: holdings.map((holding) => ({
          symbol: holding.contract.symbol,
          quantity: holding.quantity * holding.contract.splitFactor,
          value: valuationOf([holding])?.value,
        })),
      };
    }),
  };
}
