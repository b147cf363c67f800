import { z } from "zod";
import { horizon } from "../../../src/config/schema.js";
import { text } from "../../../src/config-values.js";
import type { BookCorrection, ProposedTrade } from "../../../src/engine/queries/reports.js";
import { LIMIT_MEASURES } from "../../../src/limits/limit.js";
import { order, signedQuantity } from "../../../src/portfolio/trade-codec.js";
import { API, type Route, route } from "../route.js";
import { choiceKey, figure, figureStatus, level, notes, unit } from "../shapes.js";
import { gatherCorrections } from "./what-if-corrections.js";

const MAX_TRADES = 100;

/** Strict, because a misspelt `side` would turn a sale into a purchase. A fill's `id` and `time` may stay. */
const proposal = z.strictObject({
  ...order.partial({ portfolio: true }).shape,
  id: z.unknown().optional(),
  time: z.unknown().optional(),
});

const question = z
  .strictObject({
    trades: z.array(proposal).min(1).max(MAX_TRADES),
    portfolio: text.optional().describe("For the trades that name none"),
    model: text.optional(),
    confidence: z.number().optional(),
    horizon: horizon.optional(),
  })
  .transform(({ trades, portfolio: fallback, ...choice }, context) => ({
    choice,
    trades: trades.map(({ portfolio = fallback, ...trade }, index): ProposedTrade => {
      const refuse = (field: string, message: string): never => {
        context.addIssue({ code: "custom", path: ["trades", index, field], message });
        return z.NEVER;
      };
      if (portfolio === undefined) return refuse("portfolio", "is required, here or at the top level");
      const quantity = signedQuantity({ portfolio, ...trade });
      if (quantity === undefined) return refuse("quantity", "must not be negative where side is buy");
      return { portfolio, symbol: trade.symbol, quantity, price: trade.price ?? undefined };
    }),
  }));

const risk = z.object({ ...figureStatus, value: figure, var: figure, es: figure, notes });

const report = z.object({
  ...choiceKey,
  portfolios: z.array(z.object({ portfolio: z.string(), before: risk, after: risk })),
  limits: z.array(
    z.object({
      id: z.string(),
      portfolio: z.string(),
      measure: z.enum(LIMIT_MEASURES),
      unit,
      max: z.number(),
      ...figureStatus,
      before: figure,
      after: figure,
      headroom: figure,
      level,
    }),
  ),
  fits: z.boolean(),
  largest: z
    .object({
      scale: z.number(),
      trades: z.array(
        z.object({ portfolio: z.string(), symbol: z.string(), quantity: z.number(), price: z.number().optional() }),
      ),
      boundBy: z.string(),
    })
    .optional()
    .describe("The largest multiple of the trades that breaches no limit"),
  unbounded: z.boolean(),
  unchecked: z
    .string()
    .optional()
    .describe("For a token with portfolios: says that fits, largest and unbounded leave out limits above its books"),
});

export const WHAT_IF_ROUTES: readonly Route[] = [
  route({
    name: "whatIf",
    method: "POST",
    path: `${API}/what-if`,
    summary: "Risk and limits as they would be after some trades. Changes nothing",
    access: ["read"],
    kind: "computation",
    body: question,
    response: report,
    answeredBy: "lead",
    gather: (firm, request) =>
      gatherCorrections(
        firm,
        request,
        request.body.trades.map(({ portfolio }) => portfolio),
      ),
    answer: ({ monitor, body, gathered }) =>
      monitor.ask((engine) => engine.whatIf(body.trades, body.choice, gathered as BookCorrection[])),
    scope: ({ monitor, body, gathered, rights }) =>
      monitor.ask((engine) => {
        for (const { portfolio } of body.trades) rights.require(portfolio);
        return engine.whatIf(body.trades, body.choice, gathered as BookCorrection[], rights.books);
      }),
  }),
];
