import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A loopback server for one test. `answer` gives `[status, body]`, or nothing to cut the connection. */
export async function startStandIn(answer, tls) {
  const requests = [];
  const handle = async (request, response) => {
    const seen = { path: request.url, authorization: request.headers.authorization, body: await text(request) };
    requests.push(seen);
    const [status, body] = answer(seen) ?? [];
    if (status === undefined) request.socket.destroy();
    else response.writeHead(status).end(typeof body === "string" ? body : JSON.stringify(body));
  };
  const server = (tls ? createTlsServer(tls, handle) : createServer(handle)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`, requests };
}

/**
 * The part of Confluent's HTTP API that a reader uses. `schemas` is by id, and each may have a `guid`, `subject` and
 * `version`. While `fault` is set, it answers in the registry's place.
 */
export async function startRegistry(schemas, tls) {
  const registry = { fault: undefined };
  const answer = ({ path }) => {
    if (registry.fault) return registry.fault();
    const paths = ([id, { guid, subject, version }]) => [
      `/schemas/ids/${id}`,
      `/schemas/guids/${guid}`,
      `/subjects/${encodeURIComponent(subject)}/versions/${version}`,
    ];
    if (!/^\/(schemas|subjects)\//.test(path)) return [404, { error_code: 404, message: "HTTP 404 Not Found" }];
    const [, found] = Object.entries(schemas).find((entry) => paths(entry).includes(path.split("?")[0])) ?? [];
    if (!found) return [404, { error_code: path.startsWith("/schemas") ? 40403 : 40401, message: "Not found" }];
    const { schema, schemaType = "AVRO", references } = found;
    return [200, { schema, references, ...(schemaType !== "AVRO" && { schemaType }) }];
  };
  return Object.assign(registry, await startStandIn(answer, tls));
}
