import { z } from "zod";
import { name, positiveAmount, textAs } from "../../../src/config-values.js";
import type { TemporaryLimitReport } from "../../../src/engine/queries/reports.js";
import { Refusal } from "../../../src/errors.js";
import { LIMIT_MEASURES } from "../../../src/limits/limit.js";
import { formatTime, parseDuration, parseIsoTime } from "../../../src/market/time.js";
import type { EngineAccess } from "../../../src/pipeline/access.js";
import { compareText } from "../../../src/portfolio/holdings.js";
import { published } from "../questions.js";
import type { Rights } from "../rights/rights.js";
import { API, type Route, route } from "../route.js";
import { choiceKey, figure, figureStatus, level, notes, remark, time, unit } from "../shapes.js";
import { signatureOf, signed, signedWithReason } from "../signature.js";

const limit = z
  .object(choiceKey)
  .partial()
  .extend({
    id: z.string(),
    portfolio: z.string(),
    measure: z.enum(LIMIT_MEASURES),
    scenario: z.string().optional(),
    underlying: z.string().optional(),
    curve: z.string().optional(),
    tenor: z.string().optional(),
    unit,
    max: z.number().describe("The amount in force"),
    configuredMax: z.number(),
    warnAt: z.number().optional(),
    ...figureStatus,
    notes,
    value: figure,
    utilization: figure,
    provisional: z.boolean(),
    level,
    incident: z.string().optional(),
  });

const temporaryLimit = z.object({
  id: z.string(),
  limit: z.string(),
  max: z.number(),
  state: z.enum(["requested", "approved", "rejected", "expired", "superseded", "revoked"]),
  expires: time,
  request: remark,
  decision: remark.optional(),
  portfolio: z.string().optional(),
  revocation: remark.optional(),
});

const EXPIRY = "an ISO 8601 time with its zone, or a duration from now such as 4h";

const expiry = textAs((given) => {
  const durationMs = parseDuration(given);
  return durationMs === undefined ? parseIsoTime(given) : Date.now() + durationMs;
}, EXPIRY).describe(EXPIRY);

export const LIMIT_ROUTES: readonly Route[] = [
  route({
    name: "getLimits",
    method: "GET",
    path: `${API}/limits`,
    summary: "Each limit with its use, and the temporary limits, newest first",
    access: ["read"],
    response: z.object({ limits: z.array(limit), temporary: z.array(temporaryLimit) }),
    answeredBy: "owners",
    merge: (answers) => ({
      limits: answers.flatMap(({ limits }) => limits).sort((a, b) => compareText(a.id, b.id)),
      temporary: answers[0].temporary,
    }),
    answer({ monitor }) {
      const engine = published(monitor);
      return { limits: engine.limits(), temporary: engine.temporaryLimits() };
    },
    scope: ({ monitor, rights }) => ({
      limits: rights.own(published(monitor).limits()),
      temporary: ownTemporaryLimits(monitor, rights),
    }),
  }),
  route({
    name: "requestTemporaryLimit",
    method: "POST",
    path: `${API}/limits/temporary`,
    summary: "Request a temporary limit",
    access: ["trade"],
    body: signedWithReason.extend({ limit: z.string(), max: positiveAmount, expires: expiry }),
    response: temporaryLimit,
    answeredBy: "lead",
    async answer(call) {
      const { limit: id, max, expires: expiresMs } = call.body;
      const { by, comment } = signatureOf(call);
      await call.monitor.command({ kind: "request-limit", limit: id, max, expiresMs, by, comment });
      // Another request may have been taken since.
      return newest(
        call.monitor,
        ({ request, ...other }) =>
          other.limit === id &&
          other.max === max &&
          other.expires === formatTime(expiresMs) &&
          request.by === by &&
          request.comment === comment,
      );
    },
    scope(call, whole) {
      const { monitor, rights, body } = call;
      if (!rights.own(published(monitor).definition.limits).some(({ id }) => id === body.limit))
        throw new Refusal("not found", `There is no limit ${body.limit}`);
      return whole(call);
    },
  }),
  decisionRoute("approve", "Approve a temporary limit that someone else requested"),
  decisionRoute("reject", "Reject a request for a temporary limit"),
  decisionRoute("revoke", "End an approved temporary limit before it expires"),
];

function decisionRoute(verdict: "approve" | "reject" | "revoke", summary: string): Route {
  return route({
    name: `${verdict}TemporaryLimit`,
    method: "POST",
    path: `${API}/limits/temporary/{id}/${verdict}`,
    summary,
    access: ["approve"],
    params: z.object({ id: name }),
    body: signed,
    response: temporaryLimit,
    answeredBy: "lead",
    async answer(call) {
      const { monitor, params } = call;
      await monitor.command({ kind: `${verdict}-limit`, id: params.id, ...signatureOf(call) });
      return newest(monitor, ({ id }) => id === params.id);
    },
    scope(call, whole) {
      const { monitor, rights, params } = call;
      if (!ownTemporaryLimits(monitor, rights).some(({ id }) => id === params.id))
        throw new Refusal("not found", `There is no temporary limit ${params.id}`);
      return whole(call);
    },
  });
}

/** One that an earlier release stored names no book. While it is live, its limit cannot have moved to another. */
function ownTemporaryLimits(monitor: EngineAccess, rights: Rights): TemporaryLimitReport[] {
  const engine = published(monitor);
  const ownIds = new Set(rights.own(engine.definition.limits).map(({ id }) => id));
  return engine
    .temporaryLimits()
    .filter(({ portfolio, limit: id, state }) =>
      state === "requested" || state === "approved" ? ownIds.has(id) : rights.has(portfolio),
    );
}

function newest(monitor: EngineAccess, isMeant: (temporary: TemporaryLimitReport) => boolean): TemporaryLimitReport {
  const temporary = published(monitor).temporaryLimits().find(isMeant);
  if (!temporary) throw new Error("A temporary limit that was just stored is gone");
  return temporary;
}
