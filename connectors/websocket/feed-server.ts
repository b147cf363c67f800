import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { InputError, messageOf } from "../../src/errors.js";

export interface FeedServer {
  readonly port: number;
  /** Waits for a listener if there is none, and for the slowest to take the message. */
  send(message: string): Promise<void>;
  /** Resolves once there is a listener, or the server has closed. */
  listener(): Promise<void>;
  close(): Promise<void>;
}

const MAX_INCOMING_BYTES = 64 << 10;
const GOING_AWAY = 1001;

/** Sends the same messages to everyone who connects. */
export async function startFeedServer(host: string, port: number): Promise<FeedServer> {
  const server = new WebSocketServer({ host, port, maxPayload: MAX_INCOMING_BYTES });
  await once(server, "listening").catch((error: unknown) => {
    throw new InputError(`cannot listen on ${host}:${port}: ${messageOf(error)}`);
  });
  server.on("connection", (socket) => socket.on("error", () => socket.terminate()));
  const closing = new AbortController();
  const listeners = (): WebSocket[] => [...server.clients].filter((socket) => socket.readyState === socket.OPEN);
  const listener = async (): Promise<void> => {
    while (listeners().length === 0 && !closing.signal.aborted)
      await once(server, "connection", { signal: closing.signal }).catch(() => undefined);
  };
  return {
    port: (server.address() as AddressInfo).port,
    listener,
    async send(message) {
      await listener();
      await Promise.all(listeners().map((socket) => new Promise((resolve) => socket.send(message, resolve))));
    },
    async close() {
      closing.abort();
      for (const socket of server.clients) socket.close(GOING_AWAY, "the feed has ended");
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
