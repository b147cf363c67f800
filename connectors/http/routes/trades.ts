import { z } from "zod";
import { TRADE_STATES } from "../../../src/engine/queries/reports.js";
import { API, type Route, route } from "../route.js";
import { time } from "../shapes.js";

const PAGE_TRADES = 1000;

const trade = z.object({
  id: z.string(),
  kind: z.enum(["fill", "correction", "cancel", "snapshot"]),
  portfolio: z.string(),
  sender: z.string().describe("The source, or the API with the token's name"),
  received: time,
  time: time.optional(),
  state: z.enum(TRADE_STATES),
  symbol: z.string().optional(),
  quantity: z.number().optional(),
  price: z.number().optional(),
  cancels: z.string().optional(),
  corrects: z.string().optional(),
  amendedBy: z.string().optional(),
  positions: z.record(z.string(), z.number()).optional(),
  differences: z
    .array(z.object({ symbol: z.string(), held: z.number(), stated: z.number() }))
    .optional()
    .describe("Where a snapshot disagreed with the book"),
  doubt: z
    .object({
      market: z.number(),
      counted: z.number(),
      incident: z.string().optional(),
      acknowledgedBy: z.string().optional(),
    })
    .optional()
    .describe("Its price is far from the market's. The day's profit has it at the counted price"),
});

export const TRADE_ROUTES: readonly Route[] = [
  route({
    name: "getTrades",
    method: "GET",
    path: `${API}/trades`,
    summary: "The blotter: each fill, correction, cancel and snapshot with its state and sender, newest first",
    access: ["read"],
    kind: "computation",
    query: z.strictObject({
      portfolio: z.string().optional().describe("With the books below it"),
      id: z.string().optional().describe("With its cancels and corrections"),
      state: z.enum(TRADE_STATES).optional(),
      limit: z.coerce
        .number()
        .int()
        .min(1)
        .max(10 * PAGE_TRADES)
        .default(PAGE_TRADES),
      before: z.coerce.number().int().min(0).optional(),
    }),
    response: z.object({
      trades: z.array(trade),
      count: z.int().describe("Of all that match, on every page"),
      next: z.int().optional().describe("The value of before for the next page; absent on the last"),
      completeSince: time.optional().describe("Some that were received by this time are no longer kept"),
    }),
    answeredBy: "lead",
    answer: ({ monitor, query }) => monitor.ask((engine) => engine.trades(query)),
    scope: ({ monitor, query, rights }) => monitor.ask((engine) => engine.trades(query, (book) => rights.has(book))),
  }),
];
