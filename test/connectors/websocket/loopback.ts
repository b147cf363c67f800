import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { WebSocketServer } from "ws";
import { websocketTicks } from "../../../connectors/websocket/ticks.js";
import { websocketSource } from "../../../src/config/connectors.js";

export const until = (check) => vi.waitFor(check, { timeout: 45_000, interval: 10 });

/** A server that ends with the test. `heard` has a list of messages for each connection. */
export async function serve(onConnection = () => undefined, options = {}) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, ...options });
  await once(server, "listening");
  const heard = [];
  server.on("connection", (socket, request) => {
    const messages = [];
    heard.push(messages);
    socket.on("error", () => undefined).on("message", (data) => messages.push(JSON.parse(data)));
    onConnection(socket, request);
  });
  onTestFinished(() => {
    for (const socket of server.clients) socket.terminate();
    server.close();
  });
  return { url: `ws://127.0.0.1:${server.address().port}`, heard, server };
}

/** Opens a source and gathers what it says. While `holding`, no message is released. */
export function listen(config, followed = []) {
  if (!config.url.includes("127.0.0.1")) throw new Error("Tests use loopback only");
  const source = websocketTicks({ ...websocketSource.parse({ type: "websocket", ...config }), name: "feed" }, followed);
  const stopping = new AbortController();
  const messages = [];
  const held = [];
  const batches = () => messages.flatMap(({ batch }) => batch ?? []);
  const done = source.open(stopping.signal).forEach(({ value, release }) => {
    messages.push(value);
    if (feed.holding) held.push(release);
    else release();
  });
  const feed = {
    holding: false,
    release() {
      feed.holding = false;
      for (const release of held.splice(0)) release();
    },
    messages,
    kinds: () => messages.map(({ kind }) => kind),
    causes: () => messages.flatMap(({ cause }) => cause ?? []),
    rejections: () => batches().flatMap(({ rejections }) => rejections.map(({ reason }) => reason)),
    ticks: () =>
      batches().flatMap((b) =>
        b.symbols.map((symbol, i) => [symbol, b.timesMs[i], b.bids[i], b.asks[i], b.tradeIds[i]]),
      ),
    stop() {
      stopping.abort();
      return done;
    },
  };
  onTestFinished(feed.stop);
  return feed;
}

/** Plays frames to one connection, and returns the feed once that has ended. */
export async function play(frames, config, followed) {
  const { url, heard } = await serve((socket) =>
    socket.once("message", () => {
      if (heard.length > 1) return;
      for (const frame of frames) socket.send(typeof frame === "string" ? frame : JSON.stringify(frame));
      socket.close(1000);
    }),
  );
  const feed = listen({ ...config, url }, followed);
  await until(() => {
    if (feed.causes().length === 0) throw new Error("Still connected");
  });
  await feed.stop();
  return { ...feed, heard };
}
