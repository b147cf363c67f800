import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Takes every event, unless it is down. */
export async function startWebhook() {
  const hook = { received: new Map(), isDown: false, onRequest: () => undefined };
  const server = createServer(async (request, response) => {
    const body = await json(request).catch(() => undefined);
    if (hook.isDown || !body) return response.writeHead(503).end();
    await hook.onRequest();
    for (const event of [body.data ?? body].flat()) hook.received.set(event.id, event);
    response.end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;
  return Object.assign(hook, {
    sink: { type: "webhook", url, secret: `whsec_${Buffer.alloc(32, 7).toString("base64")}` },
  });
}
