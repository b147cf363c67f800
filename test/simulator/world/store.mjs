import { SqliteStore } from "./product.mjs";

/**
 * The real store, which passes over most checkpoints, as its port allows for all but a run's first. Otherwise they
 * would take most of a run's time, and no recovery would have much of a journal to replay.
 */
export class SparingStore extends SqliteStore {
  #everyMs;
  #dueMs = Number.NEGATIVE_INFINITY;

  constructor(options, checkpointEveryMs) {
    super(options);
    this.#everyMs = checkpointEveryMs;
  }

  commit(commit) {
    const checkpoint = Date.now() >= this.#dueMs ? commit.checkpoint : undefined;
    if (checkpoint) this.#dueMs = Date.now() + this.#everyMs;
    if (checkpoint || commit.entries.length > 0) super.commit({ ...commit, checkpoint });
    // It would read the whole audit trail again and again, as virtual hours pass in milliseconds.
    this.auditWatch.stop();
  }
}
