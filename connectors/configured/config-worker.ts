// The thread in which a reload reads and checks the config. It answers once, and an error of its own is the refusal.
import { parentPort, workerData } from "node:worker_threads";
import { loadConfig } from "./config-file.js";
import { packConfig } from "./packed-config.js";

const packed = packConfig(await loadConfig(workerData));
parentPort?.postMessage(packed);
