// Preloaded into a command on Linux: logs the CPU time of each long turn of its event loop, which other load hardly moves.
import { readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const cpuMs = () => Number(readFileSync("/proc/thread-self/schedstat", "utf8").split(" ")[0]) / 1e6;
let lastMs = cpuMs();

function note() {
  const nowMs = cpuMs();
  if (nowMs - lastMs > 5) writeSync(2, `turn ${Math.round(nowMs - lastMs)}\n`);
  lastMs = nowMs;
}

if (isMainThread) setInterval(note, 2).unref();
