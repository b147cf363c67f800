import type { Batched, FeedMessage } from "../feed.js";

export interface PartitionState {
  status: "down" | "backlog" | "caught up" | "ended";
  /** The latest event time that it has brought. */
  timeMs: number;
  /** Since it last brought anything, while caught up or ended. */
  quietMs: number;
  position: string | undefined;
}

/** By source, then by partition. */
export type PartitionsState = Map<string, Map<number, PartitionState>>;

/** How far each partition of each source has come in event time, and which of them a bar must wait for. */
export class Partitions {
  readonly state: PartitionsState;
  private all: PartitionState[] = [];
  /** Those of the sources that are not passed over. */
  private awaited: PartitionState[] = [];
  private passedOver: readonly string[] = [];
  /** A source that has not yet said what partitions it has holds back every bar. */
  private isAnyUnannounced = false;

  constructor(
    private readonly sources: readonly string[],
    private readonly idleTimeoutMs: number,
    state: PartitionsState = new Map(),
  ) {
    this.state = new Map([...state].filter(([source]) => sources.includes(source)));
    this.list();
  }

  get hasBacklog(): boolean {
    return this.all.some(({ status }) => status === "backlog");
  }

  get haveEnded(): boolean {
    return !this.isAnyPassedOver && this.all.every(({ status }) => status === "ended");
  }

  get isAnyPassedOver(): boolean {
    return this.passedOver.length > 0;
  }

  of(source: string): PartitionState[] {
    return [...(this.state.get(source)?.values() ?? [])];
  }

  /** Bars no longer wait for these sources, and wait again for all others. */
  passOver(sources: ReadonlySet<string>): void {
    if (sources.size === 0 && !this.isAnyPassedOver) return;
    this.passedOver = this.sources.filter((source) => sources.has(source));
    this.list();
  }

  /** Takes note of a message, and returns the partition that it is about, if it is about one. */
  note(message: FeedMessage<{ readonly length: number }>): PartitionState | undefined {
    const known = this.state.get(message.source);
    if (message.kind === "disconnected") {
      for (const partition of known?.values() ?? []) partition.status = "down";
      return undefined;
    }
    if (message.kind === "connected") {
      const restarted = (number: number): PartitionState =>
        Object.assign(known?.get(number) ?? { timeMs: Number.NEGATIVE_INFINITY, position: undefined }, {
          status: "backlog" as const,
          quietMs: 0,
        });
      this.state.set(message.source, new Map(message.partitions.map((number) => [number, restarted(number)])));
      this.list();
      return undefined;
    }
    const partition = this.get(message);
    partition.status = message.kind === "ended" ? "ended" : message.backlog ? "backlog" : "caught up";
    if (message.kind === "batch") {
      if (message.batch.length > 0 || message.backlog) partition.quietMs = 0;
      partition.position = message.position;
    }
    return partition;
  }

  get({ source, partition: number }: Pick<Batched, "source" | "partition">): PartitionState {
    const partition = this.state.get(source)?.get(number);
    if (!partition) throw new Error(`Source ${source} used partition ${number} without announcing it`);
    return partition;
  }

  /** Where each of a source's partitions is to go on from. */
  positionsOf(source: string): Map<number, string> {
    return new Map(
      [...(this.state.get(source) ?? [])].flatMap(([number, { position }]) =>
        position === undefined ? [] : [[number, position]],
      ),
    );
  }

  /** Lets time pass, and returns the partitions that are now idle. */
  wait(elapsedMs: number): PartitionState[] {
    for (const partition of this.all)
      if (partition.status === "caught up" || partition.status === "ended") partition.quietMs += elapsedMs;
    return this.all.filter((partition) => this.isIdle(partition));
  }

  /**
   * The time of the slowest partition that bars must wait for, or infinity if there is none.
   * @param grantedMs One that has caught up counts as having come this far.
   */
  slowestMs(except?: PartitionState, grantedMs: number = Number.NEGATIVE_INFINITY): number {
    let slowestMs = this.isAnyUnannounced ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
    for (const partition of this.awaited) {
      const { status, timeMs } = partition;
      if (partition !== except && status !== "ended" && !this.isIdle(partition))
        slowestMs = Math.min(slowestMs, status === "caught up" ? Math.max(timeMs, grantedMs) : timeMs);
    }
    return slowestMs;
  }

  /** Nothing before this time is still expected. When all partitions are idle, it runs on at the wall clock's pace. */
  watermarkMs(): number {
    if (this.awaited.length === 0) return Number.NEGATIVE_INFINITY;
    const slowestMs = this.slowestMs();
    if (slowestMs < Number.POSITIVE_INFINITY || this.haveEnded) return slowestMs;
    // The shortest quiet is the one since the last tick of all, so the clock never runs early.
    const latestMs = Math.max(...this.awaited.map(({ timeMs }) => timeMs));
    return latestMs + Math.min(...this.awaited.map(({ quietMs }) => quietMs));
  }

  isIdle({ status, quietMs }: PartitionState): boolean {
    return status === "caught up" && quietMs >= this.idleTimeoutMs;
  }

  private list(): void {
    this.all = [...this.state.values()].flatMap((partitions) => [...partitions.values()]);
    const awaited = this.sources.filter((source) => !this.passedOver.includes(source));
    this.awaited = awaited.flatMap((source) => this.of(source));
    this.isAnyUnannounced = awaited.some((source) => !this.state.has(source));
  }
}
