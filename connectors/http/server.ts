import type { AddressInfo } from "node:net";
import { fastifyWebsocket } from "@fastify/websocket";
import { type FastifyInstance, type FastifyReply, type FastifyRequest, fastify } from "fastify";
import { isLoopback, type ServerConfig } from "../../src/config/server.js";
import { InputError, messageOf } from "../../src/errors.js";
import type { Respondent } from "../../src/pipeline/access.js";
import type { Monitor } from "../../src/pipeline/monitor.js";
import type { Log } from "../../src/pipeline/ports.js";
import { soleFirm } from "../../src/pipeline/sole-firm.js";
import type { Metrics } from "../prometheus/metrics.js";
import { Failure, failureOf } from "./failure.js";
import { addGuards } from "./guards/guards.js";
import { answerClientError, createListener } from "./listener.js";
import { openApiDocument } from "./openapi.js";
import { type Answer, type Question, respondentFor } from "./questions.js";
import { GRANTED_BOOKS } from "./rights/granted-books.js";
import { API, Reply, type Route, type Services } from "./route.js";
import { CORRECTION_INQUIRIES } from "./routes/what-if-corrections.js";
import { ROUTES } from "./routes.js";
import { SOCKET_OPTIONS, StreamHub } from "./stream/hub.js";
import { PULSE, SNAPSHOT } from "./stream/messages.js";

export interface HttpServer {
  readonly url: string;
  close(): Promise<void>;
}

/** How an engine answers its part of each route. */
export function apiRespondent(log: Log): Respondent<Question, Answer> {
  return respondentFor(
    [...ROUTES.flatMap(({ inquiry }) => inquiry ?? []), ...CORRECTION_INQUIRIES, GRANTED_BOOKS, SNAPSHOT, PULSE],
    log,
  );
}

/** @param resolve Finds the files that the config names. */
export function startServer(
  config: ServerConfig,
  monitor: Monitor,
  metrics: Metrics,
  log: Log,
  resolve: (path: string) => string = (path) => path,
): Promise<HttpServer> {
  return serveFirm(config, { instance: monitor, firm: soleFirm(monitor, apiRespondent(log)), metrics }, log, resolve);
}

export async function serveFirm(
  config: ServerConfig,
  served: Pick<Services, "instance" | "firm" | "metrics">,
  log: Log,
  resolve: (path: string) => string,
): Promise<HttpServer> {
  const fail = (error: unknown, { method, routeOptions }: FastifyRequest, reply: FastifyReply): void => {
    const { reason, status, body } = failureOf(error);
    if (reason === "internal") log.error(`${method} ${routeOptions.url} failed: ${messageOf(error)}`);
    reply.code(status).type("application/json").send(body);
  };
  const app = fastify({
    serverFactory: (handler) => createListener(config, resolve, handler),
    bodyLimit: config.maxBodyBytes,
    forceCloseConnections: true,
    return503OnClosing: false,
    clientErrorHandler: answerClientError,
    frameworkErrors: fail,
  });
  const hub = new StreamHub(served, config, log);
  app.setErrorHandler(fail);
  app.setNotFoundHandler(() => {
    throw new Failure("not found", `There is no such route; ${API}/openapi.json lists them`);
  });
  // Before the guards: it is this plugin that closes the socket of an upgrade that they refuse.
  await app.register(fastifyWebsocket, { options: SOCKET_OPTIONS, preClose: async () => hub.close() });
  await addGuards(app, config);
  const services = { ...served, hub, openApi: openApiDocument(ROUTES) };
  for (const route of ROUTES) addRoute(app, route, services);

  const { host, port, tls } = config;
  await app.listen({ host, port }).catch((error: unknown) => {
    throw new InputError(`cannot listen on ${host}:${port}: ${messageOf(error)}; choose another server.port`);
  });
  const address = `${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
  const url = `${tls ? "https" : "http"}://${address}`;
  log.info(`Listening on ${url}`);
  if (!tls && !isLoopback(host)) log.warn("Tokens cross the network unencrypted; set server.tls, or use a TLS proxy");
  return { url, close: () => app.close() };
}

function addRoute(app: FastifyInstance, route: Route, services: Services): void {
  const { method, path, connect } = route;
  app.route({
    method,
    url: path.replace(/\{(\w+)\}/g, ":$1"),
    config: { route },
    wsHandler:
      connect &&
      ((socket, { caller: { portfolios } }) =>
        portfolios ? connect.desk(socket, services, portfolios) : connect.firm(socket, services)),
    async handler({ caller, params, query, body }, reply) {
      const answer = await route.answer({ caller, params, query, body }, services);
      if (!(answer instanceof Reply)) return answer;
      return reply.code(answer.status).headers(answer.headers).send(answer.body);
    },
  });
}
