import { z } from "zod";
import { ROLES } from "../../../src/config/server.js";
import { API, localRoute, Reply, type Route } from "../route.js";
import { sourceState } from "../stream/messages.js";

export const SERVICE_ROUTES: readonly Route[] = [
  localRoute({
    name: "getHealth",
    method: "GET",
    path: "/healthz",
    summary: "Whether the process is alive",
    access: "open",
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
  }),
  localRoute({
    name: "getCaller",
    method: "GET",
    path: `${API}/me`,
    summary: "The token's name and roles. With no tokens set: no name, and every role",
    access: ["read"],
    response: z.object({ name: z.string().optional(), roles: z.array(z.enum(ROLES)) }),
    answer: ({ caller }) => caller,
  }),
  localRoute({
    name: "getOpenApi",
    method: "GET",
    path: `${API}/openapi.json`,
    summary: "This document",
    access: ["read"],
    response: z.looseObject({}),
    answer: ({ openApi }) => ({ ...openApi }),
  }),
];
