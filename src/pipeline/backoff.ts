import { setTimeout as sleep } from "node:timers/promises";

/** Waits that double up to a ceiling, with jitter so that clients do not all return at once. */
export class Backoff {
  private failures = 0;

  constructor(
    private readonly firstMs: number = 250,
    private readonly longestMs: number = 30_000,
  ) {}

  reset(): void {
    this.failures = 0;
  }

  /** Returns early, without an error, if `signal` aborts. */
  async wait(signal?: AbortSignal): Promise<void> {
    const ceilingMs = Math.min(this.longestMs, this.firstMs * 2 ** this.failures++);
    await sleep((ceilingMs * (1 + Math.random())) / 2, undefined, { signal }).catch(() => undefined);
  }
}
