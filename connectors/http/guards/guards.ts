import { fastifyCors } from "@fastify/cors";
import { fastifyHelmet } from "@fastify/helmet";
import { fastifyRateLimit } from "@fastify/rate-limit";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { ServerConfig } from "../../../src/config/server.js";
import { MAX_NESTING, parseMessage } from "../../../src/market/json-message.js";
import { SECOND_MS } from "../../../src/market/time.js";
import { Failure } from "../failure.js";
import type { Route } from "../route.js";
import { checkHost, checkOrigin } from "./sites.js";
import { type Caller, identifier } from "./tokens.js";

declare module "fastify" {
  interface FastifyRequest {
    caller: Caller;
  }
  interface FastifyContextConfig {
    /** Absent where no route matches. */
    route?: Route;
  }
}

/** What every request must pass, an upgrade too, before any of its body is read. */
export async function addGuards(app: FastifyInstance, config: ServerConfig): Promise<void> {
  const identify = identifier(config.tokens);
  app.decorateRequest("caller");
  await app.register(fastifyHelmet, {
    // Both would send a browser to an https address that may not exist.
    contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } },
    strictTransportSecurity: false,
  });
  app.addHook("onRequest", async ({ headers, routeOptions }, reply) => {
    reply.header("cache-control", "no-store");
    const kind = routeOptions.config.route?.kind;
    // Probes and scrapers use whatever name their platform gives the server.
    const mayUseAnyName = config.tokens.length > 0 && (kind === "probe" || kind === "scrape");
    if (!mayUseAnyName) checkHost(headers, config);
    checkOrigin(headers, config);
  });
  if (config.allowedOrigins.length > 0)
    await app.register(fastifyCors, { origin: config.allowedOrigins, strictPreflight: false });
  const checkRate = await rateGuard(app, config);
  app.addHook("onRequest", async (request, reply) => {
    request.caller = identify(request.headers);
    await checkRate(request, reply);
    checkRoles(request, reply);
  });
  acceptOnlyJson(app, config.maxBodyBytes);
}

function checkRoles({ caller, routeOptions }: FastifyRequest, reply: FastifyReply): void {
  const access = routeOptions.config.route?.access ?? ["read"];
  if (access === "open" || access.some((role) => caller.roles.includes(role))) return;
  if (caller.roles.length > 0) throw new Failure("forbidden", `This needs the role ${access.join(" or ")}`);
  reply.header("www-authenticate", "Bearer");
  throw new Failure("unauthorized", "Send a valid token in the header Authorization: Bearer TOKEN");
}

/** Counts each client on each route apart, so that a flood of reads costs nobody a fill or a scrape. */
async function rateGuard(
  app: FastifyInstance,
  { maxRequestsPerSecond, maxComputationsPerSecond }: ServerConfig,
): Promise<(request: FastifyRequest, reply: FastifyReply) => Promise<void>> {
  await app.register(fastifyRateLimit, {
    global: false,
    timeWindow: SECOND_MS,
    allowList: ({ routeOptions }) => routeOptions.config.route?.kind === "probe",
    max: ({ routeOptions }) =>
      routeOptions.config.route?.kind === "computation" ? maxComputationsPerSecond : maxRequestsPerSecond,
    keyGenerator: ({ caller, ip, routeOptions }) =>
      `${routeOptions.config.route?.name} ${caller.name === undefined ? `address ${ip}` : `token ${caller.name}`}`,
  });
  const count = app.createRateLimit();
  return async (request, reply) => {
    const usage = await count(request);
    if (usage.isAllowed || !usage.isExceeded) return;
    reply.header("retry-after", 1);
    throw new Failure("too many requests", `This route takes at most ${usage.max} requests a second from one client`);
  };
}

/** No HTML form can send JSON, and no other site's script can without asking first. */
function acceptOnlyJson(app: FastifyInstance, maxBodyBytes: number): void {
  const reject = (reason: "oversized" | "malformed"): never => {
    const fault = reason === "malformed" ? "is not valid JSON" : `is nested more than ${MAX_NESTING} deep`;
    throw new Failure("invalid", `The body ${fault}`);
  };
  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    "application/json",
    { parseAs: "buffer", bodyLimit: maxBodyBytes },
    async (_: FastifyRequest, bytes: Buffer) => parseMessage(bytes, maxBodyBytes, { reject }),
  );
}
