import { fork } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { startFeedServer } from "../../../dist/connectors/websocket/feed-server.js";
import { PROBE } from "./setup.mjs";

const MAIN = new URL("../../../dist/cli/main.js", import.meta.url);

/** `tailwatch run` in a process of its own, between a WebSocket feed and the receiver of its webhook. */
export async function startRig(setup) {
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-bench-"));
  const feed = await startFeedServer("127.0.0.1", 0);
  /** By the end of their bar: when the first alert came, and when the probe's did. */
  const [firstAlerts, probeAlerts] = [new Map(), new Map()];
  const arrivals = new EventEmitter();
  const receiver = createServer(async (request, response) => {
    const atMs = performance.now();
    const { time, limit } = await json(request);
    response.end();
    const endMs = Date.parse(time);
    if (!firstAlerts.has(endMs)) firstAlerts.set(endMs, atMs);
    if (limit === PROBE) probeAlerts.set(endMs, atMs);
    arrivals.emit("alert");
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");

  const config = setup.write(folder, `ws://127.0.0.1:${feed.port}`, `http://127.0.0.1:${receiver.address().port}`);
  const child = fork(MAIN, ["run", config], {
    execArgv: [...process.execArgv, "--import", new URL("usage.mjs", import.meta.url).href],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let [logTail, url] = ["", undefined];
  child.stderr.on("data", (text) => {
    logTail = (logTail + text).slice(-4000);
    url ??= /Listening on (http:[^"]+)/.exec(logTail)?.[1];
  });
  const exited = once(child, "exit");
  const whileAlive = (promise) =>
    Promise.race([promise, exited.then(() => Promise.reject(new Error(`The monitor ended:\n${logTail}`)))]);

  return {
    firstAlerts,
    probeAlerts,
    send: (message) => whileAlive(feed.send(message)),
    async alertOf(bar) {
      while (!probeAlerts.has(setup.startOf(bar + 1))) await whileAlive(once(arrivals, "alert"));
    },
    /** Resolves to the answer and the time that it took. */
    async ask(path, body) {
      const post = body && { method: "POST", headers: { "content-type": "application/json" } };
      const startMs = performance.now();
      const response = await fetch(url + path, { ...post, body: JSON.stringify(body) });
      const text = await response.text();
      if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`);
      return { text, ms: performance.now() - startMs };
    },
    async usage() {
      child.send("usage");
      return (await whileAlive(once(child, "message")))[0];
    },
    async close() {
      child.kill();
      await exited;
      await feed.close();
      receiver.close();
      rmSync(folder, { recursive: true });
    },
  };
}
