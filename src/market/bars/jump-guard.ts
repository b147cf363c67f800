import { TickBatch } from "../ticks.js";
import { DAY_MS, MINUTE_MS } from "../time.js";

export interface GuardedTicks {
  pass(batch: TickBatch, index: number): void;
  refuse(batch: TickBatch, index: number): void;
}

const VOTES_NEEDED = 3;
const MAX_CLOCK_SKEW_MS = MINUTE_MS;
/** With no later tick to judge by, a longer jump than any holiday is taken for a wrong date. */
const MAX_UNCONFIRMED_JUMP_MS = 10 * DAY_MS;

/**
 * Keeps one wrongly dated tick from moving a partition's clock, which would close bars early and make every true tick
 * late. A tick that jumps ahead is held until the ticks after it show which time is right; their order is kept.
 */
export class JumpGuard {
  /** The latest time let through. */
  timeMs = Number.NEGATIVE_INFINITY;
  /** The doubtful tick, then those that came after it. */
  private held: TickBatch | undefined;
  private votesFor = 0;
  private votesAgainst = 0;

  constructor(
    private readonly maxStepMs: number,
    private readonly onward: GuardedTicks,
  ) {}

  /** @param nowMs The wall clock, or infinity where it says nothing about the ticks. */
  offer(batch: TickBatch, index: number, nowMs: number): void {
    const timeMs = batch.timesMs[index];
    const jumps = timeMs > this.timeMs + this.maxStepMs;
    const horizonMs = nowMs + MAX_CLOCK_SKEW_MS;
    if (jumps && timeMs > horizonMs && this.timeMs <= horizonMs) {
      this.onward.refuse(batch, index);
    } else if (this.held) {
      this.held.addFrom(batch, index);
      if (timeMs >= this.held.timesMs[0] - this.maxStepMs) this.votesFor++;
      else this.votesAgainst++;
      if (Math.max(this.votesFor, this.votesAgainst) === VOTES_NEEDED)
        this.decide(this.held, this.votesFor === VOTES_NEEDED, nowMs);
    } else if (jumps && timeMs < nowMs - MAX_CLOCK_SKEW_MS) {
      this.held = new TickBatch(batch.areCloses);
      this.held.addFrom(batch, index);
    } else {
      this.pass(batch, index);
    }
  }

  /** Decides on the evidence so far, because no more is coming. */
  settle(nowMs: number): void {
    while (this.held) {
      const jumpMs = this.held.timesMs[0] - this.timeMs;
      const isPlausible = jumpMs <= MAX_UNCONFIRMED_JUMP_MS || !Number.isFinite(jumpMs);
      this.decide(
        this.held,
        this.votesFor === this.votesAgainst ? isPlausible : this.votesFor > this.votesAgainst,
        nowMs,
      );
    }
  }

  private decide(held: TickBatch, isGenuine: boolean, nowMs: number): void {
    this.held = undefined;
    this.votesFor = 0;
    this.votesAgainst = 0;
    if (isGenuine) this.pass(held, 0);
    else this.onward.refuse(held, 0);
    for (let index = 1; index < held.length; index++) this.offer(held, index, nowMs);
  }

  private pass(batch: TickBatch, index: number): void {
    this.timeMs = Math.max(this.timeMs, batch.timesMs[index]);
    this.onward.pass(batch, index);
  }
}
