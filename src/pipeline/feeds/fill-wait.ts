/** Bounds how long a stream of fills that has no backlog can hold a bar, however late its fills are. */
export class FillWait {
  /** The ticks had come this far half a wait ago or more, so bars up to it wait no longer. */
  expiredMs = Number.NEGATIVE_INFINITY;
  private offeredMs = Number.NEGATIVE_INFINITY;
  private waitedMs = 0;

  /** @param ticksMs The event time of the ticks now. */
  pass(elapsedMs: number, ticksMs: number, longestWaitMs: number): void {
    this.waitedMs += elapsedMs;
    if (this.waitedMs < longestWaitMs / 2) return;
    [this.expiredMs, this.offeredMs, this.waitedMs] = [this.offeredMs, ticksMs, 0];
  }
}
