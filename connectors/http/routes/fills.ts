import { z } from "zod";
import type { Admission } from "../../../src/engine/queries/reports.js";
import { formatTime } from "../../../src/market/time.js";
import { cancelMessage, fillMessage, snapshotMessage, tradeMessageOf } from "../../../src/portfolio/trade-codec.js";
import { confined, type PendingTrade } from "../../../src/portfolio/trades.js";
import { Failure } from "../failure.js";
import { type Call, published } from "../questions.js";
import { bookOfRaw, trespasses } from "../rights/trade-books.js";
import { API, type Route, route } from "../route.js";
import { time } from "../shapes.js";

const MAX_FILLS = 1000;

const message = z.union([fillMessage, snapshotMessage, cancelMessage]);
const header = { id: z.string(), portfolio: z.string(), time: time.optional() };

const pendingTrade = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("fill"),
    ...header,
    symbol: z.string(),
    quantity: z.number(),
    price: z.number().optional(),
    reverses: z.string().optional().describe("It takes back this fill, which has been cancelled or corrected"),
  }),
  z.object({ kind: z.literal("snapshot"), ...header, positions: z.record(z.string(), z.number()) }),
]);

export const FILL_ROUTES: readonly Route[] = [
  route({
    name: "postFills",
    method: "POST",
    path: `${API}/fills`,
    summary:
      "Book a fill, a correction, a cancel, a position snapshot or an array of them: all, or none if any is refused",
    access: ["trade"],
    // The monitor judges each one, so that it can keep those that it refuses.
    body: z.preprocess(
      (body) => (body === undefined || Array.isArray(body) ? body : [body]),
      z.array(z.unknown()).max(MAX_FILLS),
    ),
    documentedBody: z.union([message, z.array(message).max(MAX_FILLS)]),
    response: z.object({
      accepted: z.array(z.string()).describe("The ids that were booked"),
      repeated: z.array(z.string()).describe("The ids that had been booked already"),
    }),
    answeredBy: "lead",
    answer: (call) => submit(call),
    scope(call) {
      const refused = trespasses(call.body, call.rights);
      if (refused.length > 0) throw failureOfBatch(refused, call.body.length);
      const books = published(call.monitor).definition.portfolios.map(({ name }) => name);
      return submit(
        call,
        books.filter((name) => call.rights.has(name)),
      );
    },
  }),
  route({
    name: "getFills",
    method: "GET",
    path: `${API}/fills`,
    summary: "The fills that no bar has yet taken, and those that were refused, each newest first",
    access: ["read"],
    kind: "computation",
    query: z.strictObject({ limit: z.coerce.number().int().min(1).max(10_000).default(MAX_FILLS) }),
    response: z.object({
      pending: z.array(pendingTrade),
      pendingCount: z.int(),
      refused: z.array(z.object({ at: time, source: z.string(), cause: z.string(), raw: z.string() })),
      refusedCount: z.int(),
    }),
    answeredBy: "lead",
    answer: ({ monitor, query: { limit } }) =>
      monitor.ask((engine) => {
        const { pending, refused } = engine.unbookedTrades();
        return {
          pending: pending.slice(-limit).reverse().map(pendingReport),
          pendingCount: pending.length,
          refused: refused
            .slice(-limit)
            .reverse()
            .map(({ atMs, source, cause, raw }) => ({ at: formatTime(atMs), source, cause, raw })),
          refusedCount: refused.length,
        };
      }),
    async scope(call, whole) {
      const { rights, query } = call;
      const all = await whole({ ...call, query: { ...query, limit: Number.POSITIVE_INFINITY } });
      const [pending, refused] = [rights.own(all.pending), all.refused.filter(({ raw }) => rights.has(bookOfRaw(raw)))];
      return {
        pending: pending.slice(0, query.limit),
        pendingCount: pending.length,
        refused: refused.slice(0, query.limit),
        refusedCount: refused.length,
      };
    },
  }),
];

/** @param portfolios The only books whose trades the caller may amend. */
async function submit(
  { monitor, caller, body }: Call<unknown, unknown, readonly unknown[]>,
  portfolios?: readonly string[],
): Promise<{ accepted: string[]; repeated: string[] }> {
  const messages = body.map(tradeMessageOf);
  const { accepted, repeated, refused } = await monitor.submitTrades(
    messages.map(({ trade }) => (portfolios && typeof trade !== "string" ? confined(trade, portfolios) : trade)),
    { source: caller.name === undefined ? "api" : `api (${caller.name})`, raws: messages.map(({ raw }) => raw) },
  );
  if (refused.length > 0) throw failureOfBatch(refused, body.length);
  return { accepted: accepted.map(({ id }) => id), repeated: repeated.map(({ id }) => id) };
}

function failureOfBatch(refused: Admission["refused"], total: number): Failure {
  const { reason, message: first } = refused[0].refusal;
  return new Failure(
    refused.every(({ refusal }) => refusal.reason === reason) ? reason : "invalid",
    `Nothing was booked, with ${refused.length} of ${total} refused (at index ${refused[0].index}: ${first})`,
    refused.map(({ index, refusal }) => ({ index, message: refusal.message })),
  );
}

function pendingReport(trade: PendingTrade): z.output<typeof pendingTrade> {
  const { id, portfolio, timeMs } = trade;
  const head = { id, portfolio, time: timeMs === undefined ? undefined : formatTime(timeMs) };
  if (trade.kind === "snapshot") return { kind: "snapshot", ...head, positions: Object.fromEntries(trade.positions) };
  const { symbol, quantity, price, reverses } = trade;
  return { kind: "fill", ...head, symbol, quantity, price, reverses };
}
