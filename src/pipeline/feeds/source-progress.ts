import type { Connected, Disconnected } from "../../market/feed.js";
import { MINUTE_MS, SECOND_MS } from "../../market/time.js";

export interface Connection {
  readonly state: "connecting" | "connected" | "down";
  readonly cause?: string;
  /** On the wall clock. */
  readonly sinceMs: number;
}

/** As its `Source` states them. */
export interface SourceTraits {
  readonly name: string;
  readonly isLossy?: boolean;
  readonly portfolios?: readonly string[];
  readonly brings: "ticks" | "fills";
}

/** Where a partition stands after a batch. */
export interface PartitionProgress {
  readonly timeMs: number;
  readonly hasBacklog: boolean;
  /** Whether the batch held anything with a time. */
  readonly isTimed: boolean;
}

/** An event time, and the wall clock's when it came. */
interface Heard {
  readonly timeMs: number;
  readonly atMs: number;
}

interface Partition {
  timeMs: number;
  backlogSinceMs: number | undefined;
  hasCaughtUp: boolean;
  /** Of its latest batch. One from a backlog says nothing of how late the source itself is. */
  heard: Heard | undefined;
}

const MAX_RECENT = 64;
const FILLS_FOR_A_LAG = 3;
const LONGEST_MEMORY_MS = 15 * MINUTE_MS;

/** How far one source has come, against the wall clock. */
export class SourceProgress {
  connection: Connection;
  private readonly partitions = new Map<number, Partition>();
  /** The latest batches that moved its time on, oldest first and at least a second apart. */
  private recent: Heard[] = [];

  constructor(
    readonly traits: SourceTraits,
    startMs: number,
  ) {
    this.connection = { state: "connecting", sinceMs: startMs };
  }

  get isConnected(): boolean {
    return this.connection.state === "connected";
  }

  /** On the wall clock: since when some partition has had more waiting, if one has. */
  get backlogSinceMs(): number | undefined {
    const sinceMs = this.least(({ backlogSinceMs }) => backlogSinceMs);
    return this.isConnected ? sinceMs : undefined;
  }

  /** It has not yet read what was waiting when it connected. */
  get isCatchingUp(): boolean {
    return [...this.partitions.values()].some(({ hasCaughtUp }) => !hasCaughtUp);
  }

  /** It can be read again, and has not been read to its end since the start, or had a backlog when last heard. */
  get mayHoldUnread(): boolean {
    const hadBacklog = this.least(({ backlogSinceMs }) => backlogSinceMs) !== undefined;
    return !this.traits.isLossy && (this.partitions.size === 0 || hadBacklog);
  }

  noteConnection(message: Connected | Disconnected, nowMs: number): void {
    const { state, sinceMs } = this.connection;
    if (message.kind === "disconnected") {
      this.connection = { state: "down", cause: message.cause, sinceMs: state === "down" ? sinceMs : nowMs };
      return;
    }
    this.connection = { state: "connected", sinceMs: nowMs };
    if (message.partitions.length === 0) return;
    this.partitions.clear();
    for (const number of message.partitions) this.partition(number, nowMs);
  }

  notePartition(number: number, progress: PartitionProgress, nowMs: number): void {
    const { hasBacklog, isTimed } = progress;
    const partition = this.partition(number, nowMs);
    const timeMs = this.traits.isLossy ? Math.max(partition.timeMs, progress.timeMs) : progress.timeMs;
    const isCurrent = isTimed && !hasBacklog && partition.backlogSinceMs === undefined;
    if (isTimed) partition.heard = isCurrent ? { timeMs, atMs: nowMs } : undefined;
    if (isCurrent && timeMs > Math.max(partition.timeMs, this.recent.at(-1)?.timeMs ?? Number.NEGATIVE_INFINITY))
      this.remember({ timeMs, atMs: nowMs });
    if (hasBacklog) this.recent = [];
    partition.timeMs = timeMs;
    partition.backlogSinceMs = hasBacklog ? (partition.backlogSinceMs ?? nowMs) : undefined;
    partition.hasCaughtUp ||= !hasBacklog;
  }

  /**
   * The event time up to which its ticks have been read, if it has shown one. Between ticks it runs on with the wall
   * clock, so that a source that is quiet is as late as its last tick was.
   */
  eventTimeMs(nowMs: number, idleTimeoutMs: number): number | undefined {
    const runOn = ({ timeMs, atMs }: Heard): number => timeMs + (nowMs - atMs);
    const ofPartitions = this.least(({ timeMs, backlogSinceMs, heard }) => {
      if (backlogSinceMs !== undefined) return timeMs;
      return heard && nowMs - heard.atMs < idleTimeoutMs ? runOn(heard) : undefined;
    });
    const latest = this.recent.at(-1);
    return latest ? Math.min(runOn(latest), ofPartitions ?? Number.POSITIVE_INFINITY) : ofPartitions;
  }

  /**
   * The least delay of its last few fills, if they have come over `spanMs` or more. One trade that is booked late, or a
   * burst that is sent again, is no lag. The evidence lasts as long as the delay, as more may be on their way.
   */
  lastingDelayMs(nowMs: number, spanMs: number, maxLagMs: number): number {
    const { recent } = this;
    let [delayMs, laterMs] = [Number.POSITIVE_INFINITY, nowMs];
    for (let i = recent.length - 1; i >= 0; i--) {
      const { timeMs, atMs } = recent[i];
      delayMs = Math.min(delayMs, atMs - timeMs);
      if (laterMs - atMs > Math.max(maxLagMs, Math.min(delayMs, LONGEST_MEMORY_MS))) break;
      if (recent.length - i >= FILLS_FOR_A_LAG && recent[recent.length - 1].atMs - atMs >= spanMs)
        return Math.max(0, delayMs);
      laterMs = atMs;
    }
    return 0;
  }

  private remember(heard: Heard): void {
    const { recent } = this;
    if (recent.length > 1 && heard.atMs - recent[recent.length - 2].atMs < SECOND_MS) recent.pop();
    if (recent.push(heard) > MAX_RECENT) recent.shift();
  }

  private partition(number: number, nowMs: number): Partition {
    const isWaiting = !this.traits.isLossy;
    const partition = this.partitions.get(number) ?? {
      timeMs: Number.NEGATIVE_INFINITY,
      backlogSinceMs: isWaiting ? nowMs : undefined,
      hasCaughtUp: !isWaiting,
      heard: undefined,
    };
    this.partitions.set(number, partition);
    return partition;
  }

  /** Of the finite ones. */
  private least(read: (partition: Partition) => number | undefined): number | undefined {
    let least: number | undefined;
    for (const partition of this.partitions.values()) {
      const value = read(partition);
      if (value !== undefined && Number.isFinite(value) && !(least !== undefined && least <= value)) least = value;
    }
    return least;
  }
}
