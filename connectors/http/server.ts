import type { AddressInfo } from "node:net";
import { fastify } from "fastify";
import type { ServerConfig } from "../../src/config/server.js";
import { InputError, messageOf } from "../../src/errors.js";
import type { Monitor } from "../../src/pipeline/monitor.js";
import type { Log } from "../../src/pipeline/ports.js";
import type { Metrics } from "../prometheus/metrics.js";

export interface HttpServer {
  readonly url: string;
  close(): Promise<void>;
}

export async function startServer(
  { host, port }: ServerConfig,
  monitor: Monitor,
  metrics: Metrics,
  log: Log,
): Promise<HttpServer> {
  const app = fastify({ forceCloseConnections: true });
  app.get("/healthz", async () => ({ status: "ok" }));
  app.get("/readyz", async (_, reply) =>
    reply
      .code(monitor.isReady ? 200 : 503)
      .send({
        ready: monitor.isReady,
        sources: Object.fromEntries([...monitor.watch.connections].map(([name, { state }]) => [name, state])),
      }),
  );
  app.get("/metrics", async (_, reply) => reply.type(metrics.contentType).send(await metrics.render()));
  await app.listen({ host, port }).catch((error: unknown) => {
    throw new InputError(`cannot listen on ${host}:${port}: ${messageOf(error)}; choose another server.port`);
  });
  const url = `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
  log.info(`Listening on ${url}`);
  return { url, close: () => app.close() };
}
