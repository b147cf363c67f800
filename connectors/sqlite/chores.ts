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

  /** Any earlier steps must have been finished. */
  start(steps: Steps): void {
    this.steps = steps;
    this.timer = setTimeout(() => this.step(), PAUSE_MS).unref();
  }

  /** Takes all the steps that are left. */
  finish(): void {
    this.check();
    const { steps } = this;
    this.steps = undefined;
    clearTimeout(this.timer);
    if (steps) this.database.transaction(() => takeAll(steps));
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

export function takeAll(steps: Steps): void {
  while (!steps.next().done);
}
