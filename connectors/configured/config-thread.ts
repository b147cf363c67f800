import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { InputError } from "../../src/errors.js";
import { type Reloadable, unpackConfig } from "./packed-config.js";

/** A file on a share that has gone must not keep later reloads waiting for ever. */
const PATIENCE_MINUTES = 5;

/**
 * Reads and checks a config in a thread of its own, so that no config can take this one's time or memory.
 * @throws Error that names its faults.
 */
export async function loadConfigInThread(file: string, signal: AbortSignal): Promise<Reloadable> {
  const worker = new Worker(createRequire(import.meta.url).resolve("#config-worker"), { workerData: file });
  // An error that comes after the wait has been given up would end the process.
  worker.on("error", () => undefined).unref();
  const late = new InputError(`it was not read within ${PATIENCE_MINUTES} minutes`, { file });
  const timer = setTimeout(() => worker.emit("error", late), PATIENCE_MINUTES * 60_000);
  try {
    const [packed] = await once(worker, "message", { signal });
    return await unpackConfig(packed);
  } finally {
    clearTimeout(timer);
    void worker.terminate();
  }
}
