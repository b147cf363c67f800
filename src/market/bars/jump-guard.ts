import { TickBatch, type TickColumns } from "../ticks.js";
import { DAY_MS, MINUTE_MS } from "../time.js";
import type { PartitionState } from "./partitions.js";

export interface GuardedTicks {
  pass(batch: TickColumns, index: number): void;
  refuse(batch: TickColumns, index: number): void;
}

/** For each partition that has one: the doubtful tick, then those that came after it. */
export type HeldTicks = Map<PartitionState, TickColumns>;

export const MAX_CLOCK_SKEW_MS = MINUTE_MS;
const VOTES_NEEDED = 3;
/** With no later tick to judge by, a longer jump than any holiday is taken for a wrong date. */
const MAX_UNCONFIRMED_JUMP_MS = 10 * DAY_MS;

/** Only a feed that is played faster than real time does so rightly, and then only once. */
function overtakesClock(partition: PartitionState, timeMs: number, nowMs: number): boolean {
  const horizonMs = nowMs + MAX_CLOCK_SKEW_MS;
  return timeMs > horizonMs && partition.timeMs <= horizonMs;
}

/**
 * Keeps one wrongly dated tick from moving a partition's clock, which would close bars early and make every true tick
 * late. A tick that jumps ahead is held until the ticks after it show which time is right; their order is kept.
 */
export class JumpGuard {
  constructor(
    private readonly maxStepMs: number,
    private readonly onward: GuardedTicks,
    readonly held: HeldTicks = new Map(),
  ) {}

  /** @param nowMs The wall clock, or infinity where it says nothing about the ticks. */
  offer(partition: PartitionState, batch: TickColumns, index: number, nowMs: number): void {
    const timeMs = batch.timesMs[index];
    const jumps = timeMs > partition.timeMs + this.maxStepMs;
    const overtakes = overtakesClock(partition, timeMs, nowMs);
    const isCurrent = timeMs >= nowMs - MAX_CLOCK_SKEW_MS && timeMs <= nowMs + this.maxStepMs;
    const held = this.held.size > 0 ? this.held.get(partition) : undefined;
    const followsHeld = held?.timesMs.some((heldMs) => timeMs <= heldMs + this.maxStepMs);
    if (jumps && overtakes && !followsHeld) {
      this.onward.refuse(batch, index);
    } else if (held || (jumps && !isCurrent) || (overtakes && !batch.areCloses)) {
      const longer = new TickBatch(held?.areCloses ?? batch.areCloses);
      for (let i = 0; held && i < held.symbols.length; i++) longer.addFrom(held, i);
      longer.addFrom(batch, index);
      this.held.set(partition, longer);
      const [agree, disagree] = this.votesOn(partition, longer, nowMs);
      if (Math.max(agree, disagree) === VOTES_NEEDED) this.decide(partition, longer, agree > disagree, nowMs);
    } else {
      this.pass(partition, batch, index);
    }
  }

  /** Decides on the evidence so far, because no more is coming. */
  settle(partition: PartitionState, nowMs: number): void {
    for (let held = this.held.get(partition); held; held = this.held.get(partition)) {
      const jumpMs = held.timesMs[0] - partition.timeMs;
      const [agree, disagree] = this.votesOn(partition, held, nowMs);
      const isShort = jumpMs <= MAX_UNCONFIRMED_JUMP_MS || !Number.isFinite(jumpMs);
      const isPlausible = isShort && !overtakesClock(partition, held.timesMs[0], nowMs);
      this.decide(partition, held, agree === disagree ? isPlausible : agree > disagree, nowMs);
    }
  }

  private votesOn(partition: PartitionState, held: TickColumns, nowMs: number): [agree: number, disagree: number] {
    const [doubtfulMs, ...laterMs] = held.timesMs;
    const slackMs = overtakesClock(partition, doubtfulMs, nowMs)
      ? Math.min(this.maxStepMs, MAX_CLOCK_SKEW_MS)
      : this.maxStepMs;
    const agree = laterMs.filter((timeMs) => timeMs >= doubtfulMs - slackMs).length;
    return [agree, laterMs.length - agree];
  }

  private decide(partition: PartitionState, held: TickColumns, isGenuine: boolean, nowMs: number): void {
    this.held.delete(partition);
    if (isGenuine) this.pass(partition, held, 0);
    else this.onward.refuse(held, 0);
    for (let index = 1; index < held.symbols.length; index++) this.offer(partition, held, index, nowMs);
  }

  private pass(partition: PartitionState, batch: TickColumns, index: number): void {
    partition.timeMs = Math.max(partition.timeMs, batch.timesMs[index]);
    this.onward.pass(batch, index);
  }
}
