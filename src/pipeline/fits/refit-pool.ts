import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import type { Fitter, Log } from "../ports.js";

const MAX_THREADS = 4;
const IDLE_THREAD_MS = 60_000;

export interface RefitPool {
  readonly fit: Fitter;
  close(): Promise<void>;
}

/** Worker threads for fits. There are at least two, so that a slow challenger cannot hold up the official model. */
export function refitPool(log?: Log): RefitPool {
  const pool = new Piscina({
    filename: createRequire(import.meta.url).resolve("#fit-worker"),
    minThreads: 0,
    maxThreads: Math.max(2, Math.min(MAX_THREADS, availableParallelism() - 1)),
    idleTimeout: IDLE_THREAD_MS,
  });
  // A fit that ends just as its thread is stopped is reported as an error, which unheard would end the process.
  pool.on("error", (error: Error) => log?.debug(`A fit thread reported: ${error.message}`));
  const fit: Fitter = (request) => {
    log?.debug(`Fitting ${request.method} to ${request.sample.length} symbols`);
    return pool.run(request);
  };
  return { fit, close: () => pool.destroy() };
}
