import { cpSync } from "node:fs";
import { dirname } from "node:path";
import { Database } from "./product.mjs";

const livesByFolder = new Map();

// Each statement that writes is a point at which the process may die, also within a transaction.
for (const method of ["execute", "run"]) {
  const original = Database.prototype[method];
  Database.prototype[method] = function (...parameters) {
    livesByFolder.get(dirname(this.path))?.reachOut();
    return original.apply(this, parameters);
  };
}

/**
 * One life of the monitor's process. At its death the store's files are copied as they lie, and the next life has that
 * copy and nothing else. The dead one's objects wind down unheard, on the files that are left behind.
 */
export class Life {
  #stop = new AbortController();
  #contactsLeft = Number.POSITIVE_INFINITY;
  #onDeath;

  constructor(folder, nextFolder, onDeath) {
    Object.assign(this, { folder, nextFolder });
    this.#onDeath = onDeath;
    this.isAlive = true;
    this.signal = this.#stop.signal;
    livesByFolder.set(folder, this);
  }

  /** Lets it make this many more contacts with its store and sinks. */
  dieAfter(contacts) {
    this.#contactsLeft = contacts;
  }

  reachOut() {
    if (this.#contactsLeft-- <= 0) this.die();
  }

  die() {
    if (!this.isAlive) return;
    this.end();
    // The index in shared memory does not outlast the last process that has it open.
    cpSync(this.folder, this.nextFolder, { recursive: true, filter: (path) => !path.endsWith("-shm") });
    this.#onDeath();
  }

  end() {
    this.isAlive = false;
    livesByFolder.delete(this.folder);
    queueMicrotask(() => this.#stop.abort());
  }
}
