import { availableParallelism } from "node:os";
import { Piscina } from "piscina";

/** Threads that try seeds, one for each core. */
export class Pool {
  #threads;

  /** @param dist A build to use in place of the project's own. */
  constructor(dist) {
    this.size = availableParallelism();
    this.#threads = new Piscina({
      filename: new URL("trial.mjs", import.meta.url).href,
      minThreads: this.size,
      maxThreads: this.size,
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
      env: { ...process.env, ...(dist && { TAILWATCH_DIST: dist }) },
    });
  }

  /** Tries the seeds in order until `isEnough` says so of a result, and gives the results by seed. */
  async try(seeds, { only, onResult, isEnough = () => false } = {}) {
    const [waiting, results] = [[...seeds], []];
    const work = async () => {
      while (waiting.length > 0) {
        const result = await this.#threads.run({ seed: waiting.shift(), only }, { name: "trySeed" });
        results.push(result);
        onResult?.(result);
        if (isEnough(result)) waiting.length = 0;
      }
    };
    await Promise.all(Array.from({ length: this.size }, work));
    return results.sort((a, b) => a.seed - b.seed);
  }

  shrink(result) {
    return this.#threads.run(result, { name: "shrinkSeed" });
  }

  close() {
    return this.#threads.destroy();
  }
}

export const seedsFrom = (first, count) => Array.from({ length: count }, (_, i) => first + i);
