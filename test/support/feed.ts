import { once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { eventually } from "./cli.js";

/** A loopback WebSocket server that sends what the test gives it. */
export async function startFeed() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const close = () => {
    for (const socket of server.clients) socket.terminate();
    server.close();
  };
  onTestFinished(close);
  return {
    source: { type: "websocket", url: `ws://127.0.0.1:${server.address().port}` },
    close,
    async send(...messages) {
      const socket = await eventually(
        () => [...server.clients].at(-1) ?? Promise.reject(new Error("Nobody has connected")),
      );
      for (const message of messages) socket.send(typeof message === "string" ? message : JSON.stringify(message));
    },
  };
}

/** One tick for each symbol of each row, a bar apart. */
export function ticksOf(rows, startMs, barMs) {
  return rows.flatMap((row, t) =>
    Object.entries(row).map(([symbol, price]) => ({ symbol, price, time: startMs + t * barMs })),
  );
}

export function asCsv(ticks) {
  return `time,symbol,price\n${ticks.map(({ time, symbol, price }) => `${new Date(time).toISOString()},${symbol},${price}\n`).join("")}`;
}

/** The events that the same inputs must always give: all but those that depend on when things arrived. */
export function settledEvents(events) {
  return events.filter(({ provisional, incident }) => !provisional && !/^(feed|fill)\|/.test(incident ?? ""));
}
