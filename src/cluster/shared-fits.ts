import { createHash } from "node:crypto";
import { serialize } from "node:v8";
import type { FitOutcome } from "../figures/refit.js";
import type { Fitter } from "../pipeline/ports.js";

const KEPT_FITS = 16;

/** Every shard asks for the same fits, so a process runs each once. A shard gets a copy, as its filter will change it. */
export function sharedFits(fit: Fitter): Fitter {
  const recent = new Map<string, Promise<FitOutcome>>();
  return async (request) => {
    const key = createHash("sha256").update(serialize(request)).digest("hex");
    const outcome = recent.get(key) ?? fit(request);
    recent.set(key, outcome);
    outcome.catch(() => recent.delete(key));
    for (const oldest of [...recent.keys()].slice(0, -KEPT_FITS)) recent.delete(oldest);
    return structuredClone(await outcome);
  };
}
