import type { JumpGuard } from "./jump-guard.js";

export interface Partition {
  readonly guard: JumpGuard;
  status: "down" | "backlog" | "caught up" | "ended";
  /** Since its last tick, while connected and caught up. */
  quietMs: number;
}

/** How far each partition of each source has come in event time, and which of them a bar must wait for. */
export class Partitions {
  /** A source that has not yet said what partitions it has holds back every bar. */
  private readonly awaited: Set<string>;
  private readonly bySource = new Map<string, Map<number, Partition>>();
  private all: Partition[] = [];

  constructor(
    sources: readonly string[],
    private readonly idleTimeoutMs: number,
    private readonly createGuard: () => JumpGuard,
  ) {
    this.awaited = new Set(sources);
  }

  connect(source: string, numbers: readonly number[]): void {
    const known = this.bySource.get(source);
    const restart = (number: number): Partition => ({
      guard: known?.get(number)?.guard ?? this.createGuard(),
      status: "backlog",
      quietMs: 0,
    });
    this.bySource.set(source, new Map(numbers.map((number) => [number, restart(number)])));
    this.all = [...this.bySource.values()].flatMap((partitions) => [...partitions.values()]);
    this.awaited.delete(source);
  }

  disconnect(source: string): void {
    for (const partition of this.bySource.get(source)?.values() ?? []) partition.status = "down";
  }

  get(source: string, number: number): Partition {
    const partition = this.bySource.get(source)?.get(number);
    if (!partition) throw new Error(`Source ${source} used partition ${number} without announcing it`);
    return partition;
  }

  /** Lets time pass, and returns the partitions that are now idle. */
  wait(elapsedMs: number): Partition[] {
    for (const partition of this.all) if (partition.status === "caught up") partition.quietMs += elapsedMs;
    return this.all.filter((partition) => this.isIdle(partition));
  }

  /** The time of the slowest partition that bars must wait for, or infinity if there is none. */
  slowestMs(except?: Partition): number {
    let slowestMs = this.awaited.size > 0 ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
    for (const partition of this.all) {
      if (partition === except || partition.status === "ended" || this.isIdle(partition)) continue;
      slowestMs = Math.min(slowestMs, partition.guard.timeMs);
    }
    return slowestMs;
  }

  /** No tick before this time is still expected. When all partitions are idle, it runs on at the wall clock's pace. */
  watermarkMs(): number {
    const slowestMs = this.slowestMs();
    if (slowestMs < Number.POSITIVE_INFINITY || this.all.every(({ status }) => status === "ended")) return slowestMs;
    // Only the partition that ticked last tells the present time: in a fast replay the others' quiet is not event time.
    const latestMs = Math.max(...this.all.map(({ guard }) => guard.timeMs));
    return latestMs + Math.min(...this.all.filter((partition) => this.isIdle(partition)).map(({ quietMs }) => quietMs));
  }

  private isIdle({ status, quietMs }: Partition): boolean {
    return status === "caught up" && quietMs >= this.idleTimeoutMs;
  }
}
