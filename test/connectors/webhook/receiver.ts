import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A loopback server that keeps what it is sent. `answer` gives a status, with headers, or nothing to stay silent. */
export async function startReceiver(answer = () => [200]) {
  const receiver = { requests: [], answer };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const received = { path: request.url, headers: request.headers, body, json: JSON.parse(body), atMs: Date.now() };
    receiver.requests.push(received);
    const reply = receiver.answer(received);
    if (reply) response.writeHead(...reply).end(`You asked for ${request.url}`);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const host = `127.0.0.1:${server.address().port}`;
  return Object.assign(receiver, { host, url: `http://${host}`, close });
}

export function keptLog() {
  const lines = [];
  const keep = (line) => lines.push(line);
  return { lines, debug: keep, info: keep, warn: keep, error: keep };
}

export function alertEvent(id, changes = {}) {
  return {
    type: "alert",
    id,
    time: "2015-01-16T00:00:00.000Z",
    date: "2015-01-15",
    kind: "limit",
    state: "firing",
    severity: "critical",
    incident: "limit|fx-var|1",
    portfolio: "fx",
    limit: "fx-var",
    message: `Message ${id}`,
    ...changes,
  };
}
