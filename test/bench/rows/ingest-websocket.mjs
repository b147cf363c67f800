import { fork } from "node:child_process";
import { once } from "node:events";
import WebSocket from "ws";
import { simulateTicks } from "../ingest/ticks.mjs";
import { checkCounts, monitorTurn } from "../ingest/turn.mjs";

/** Ticks from a WebSocket server in another process, through to stored bars. */
export const row = {
  target: 0.8,
  async prepare({ quick }) {
    const bars = quick ? 4 : 20;
    const server = fork(new URL("../ingest/websocket-server.mjs", import.meta.url), [bars], { execArgv: [] });
    const listening = once(server, "message");
    const feed = simulateTicks(bars);
    const url = `ws://127.0.0.1:${await listening.then(([port]) => port)}`;
    return {
      warmUps: 2,
      rounds: quick ? 3 : 15,
      ours: () => monitorTurn({ type: "websocket", url }, feed),
      peers: { ws: () => parseOnly(url, feed.count) },
      check: checkCounts,
      close: () => server.disconnect(),
    };
  },
};

function parseOnly(url, count) {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(url, { perMessageDeflate: false, skipUTF8Validation: true });
    let [startMs, parsed] = [0, 0];
    socket.on("error", reject).on("open", () => {
      startMs = performance.now();
    });
    socket.on("message", (bytes) => {
      if (JSON.parse(bytes.toString()).price > 0) parsed++;
      if (parsed < count) return;
      resolve({ ms: performance.now() - startMs, answer: parsed });
      socket.close();
    });
  });
}
