import type { Database } from "./database.js";

/** Work in steps, of which each leaves the store sound. */
export type Steps = Iterator<void, void>;

/** Several times as long as a step, so that the event loop is mostly free. */
const PAUSE_MS = 40;

/** Does long work on the database between commits, a short transaction at a time, so that no tick waits for all of it. */
export class Chores {
  private steps: Steps | undefined;
  private timer: NodeJS.Timeout | undefined;
  private failure: unknown;

  constructor(private readonly database: Database) {}

  /** Gives up any earlier steps. */
  start(steps: Steps): void {
    this.stop();
    this.steps = steps;
    this.timer = setTimeout(() => this.step(), PAUSE_MS).unref();
  }

  /** Takes all the steps that are left. */
  finish(): void {
    this.check();
    const { steps } = this;
    this.stop();
    if (steps) takeEach(this.database, steps);
  }

  stop(): void {
    this.steps = undefined;
    clearTimeout(this.timer);
  }

  /** Throws what a step threw, as no caller was there to hear of it. */
  check(): void {
    if (this.failure) throw this.failure;
  }

  private step(): void {
    try {
      this.database.transaction(() => {
        if (this.steps?.next().done) this.steps = undefined;
      });
      if (this.steps) this.timer?.refresh();
    } catch (error) {
      this.failure = error;
    }
  }
}

/** A transaction for each, so that the write-ahead log needs little room. */
export function takeEach(database: Database, steps: Steps): void {
  for (let isDone = false; !isDone; )
    database.transaction(() => {
      isDone = steps.next().done === true;
    });
}

export function takeAll(steps: Steps): void {
  while (!steps.next().done);
}
