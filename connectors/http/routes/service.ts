import { z } from "zod";
import { ROLES } from "../../../src/config/server.js";
import { booksOf } from "../rights/rights.js";
import { API, localRoute, Reply, type Route } from "../route.js";
import { sourceState } from "../stream/messages.js";

export const SERVICE_ROUTES: readonly Route[] = [
  localRoute({
    name: "getHealth",
    method: "GET",
    path: "/healthz",
    summary: "Whether the process is alive",
    access: "open",
    scope: "no books",
    kind: "probe",
    response: z.object({ status: z.string() }),
    answer: () => ({ status: "ok" }),
  }),
  localRoute({
    name: "getReadiness",
    method: "GET",
    path: "/readyz",
    summary:
      "Whether the monitor runs with every source connected and none behind. Only a caller who may read is shown why not",
    access: "open",
    scope: "no books",
    kind: "probe",
    response: z.object({
      ready: z.boolean(),
      progress: z.string().optional().describe("How far start-up has come, until it is over"),
      reason: z.string().optional(),
      sources: z.record(z.string(), sourceState).optional(),
    }),
    statuses: [200, 503],
    answer({ instance: { isReady, whyNotReady, progress, watch }, caller }) {
      const states = [...(watch?.connections ?? [])].map(([name, { state }]) => [name, state]);
      const details = caller.roles.includes("read") && { reason: whyNotReady, sources: Object.fromEntries(states) };
      return new Reply({ ready: isReady, progress, ...details }, {}, isReady ? 200 : 503);
    },
  }),
  localRoute({
    name: "getMetrics",
    method: "GET",
    path: "/metrics",
    summary: "Prometheus metrics",
    access: ["read"],
    kind: "scrape",
    produces: ["text/plain"],
    answer: async ({ metrics }) => new Reply(await metrics.render(), { "content-type": metrics.contentType }),
    scope({ metrics, instance }, grant) {
      // One shard may take a new config a step before another.
      const granted = instance.engines.map(({ definition }) => booksOf(grant, definition));
      const isOwn = (portfolio: string): boolean => granted.every((books) => books.has(portfolio));
      return new Reply(metrics.renderFor(isOwn), { "content-type": metrics.contentType });
    },
  }),
  localRoute({
    name: "getCaller",
    method: "GET",
    path: `${API}/me`,
    summary: "The token's name and roles. With no tokens set: no name, and every role",
    access: ["read"],
    scope: "no books",
    response: z.object({
      name: z.string().optional(),
      roles: z.array(z.enum(ROLES)),
      portfolios: z.array(z.string()).optional().describe("It has only these books and those below them"),
    }),
    answer: ({ caller }) => caller,
  }),
  localRoute({
    name: "getOpenApi",
    method: "GET",
    path: `${API}/openapi.json`,
    summary: "This document",
    access: ["read"],
    scope: "no books",
    response: z.looseObject({}),
    answer: ({ openApi }) => ({ ...openApi }),
  }),
];
