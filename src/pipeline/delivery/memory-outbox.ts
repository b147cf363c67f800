import type { Log, Outbox, Recipient } from "../ports.js";
import { Losses } from "./losses.js";

const BATCH_RECORDS = 5000;
/** Measuring a record costs as much as sending it, so one in so many is measured. A prime, as events come in cycles. */
const SAMPLE_EVERY = 61;
/** The mean size follows about this many of the latest samples. */
const SAMPLES_REMEMBERED = 200;

interface Queue<T> {
  records: T[];
  /** How many have been delivered. */
  passed: number;
  /** How many at the front the sink has been given. It holds them itself until they are delivered. */
  handedOut: number;
  dropped: number;
}

export interface MemoryLimits {
  /** Of each queue, as JSON. The queues share their records. */
  readonly maxBytes?: number;
  readonly log?: Log;
}

/** A queue for each sink. One that is full loses its oldest records, and alerts last. */
export class MemoryOutbox<T> implements Outbox<T> {
  protected readonly losses: Losses;
  protected meanBytes = 1;
  private readonly maxBytes: number;
  private readonly queues: ReadonlyMap<string, Queue<T>>;
  private seen = 0;
  private samples = 0;

  constructor(
    private readonly sinks: readonly Recipient[],
    private readonly maxRecords: number,
    private readonly isAlert: (record: T) => boolean = () => false,
    /** For a sender that cannot be slowed down: the queue of a sink that works may then outgrow the capacity. */
    private readonly mayLose: (sink: Recipient) => boolean = () => true,
    { maxBytes = Number.POSITIVE_INFINITY, log }: MemoryLimits = {},
  ) {
    this.queues = new Map(sinks.map(({ name }) => [name, { records: [], passed: 0, handedOut: 0, dropped: 0 }]));
    this.maxBytes = maxBytes;
    this.losses = new Losses(log);
  }

  get capacity(): number {
    return Math.min(this.maxRecords, this.maxBytes / this.meanBytes);
  }

  /** An estimate. */
  protected get bytes(): number {
    return Math.round(this.meanBytes * Math.max(0, ...[...this.queues.values()].map(({ records }) => records.length)));
  }

  /** Room is made first, so that a sink that keeps up gets all of the records, however many they are. */
  add(records: readonly T[]): void {
    for (const sink of this.sinks) {
      const queue = this.queueOf(sink);
      if (queue.records.length - queue.handedOut > this.capacity && this.mayLose(sink)) this.shed(sink, queue);
      for (const record of records) {
        if (sink.alertsOnly && !this.isAlert(record)) continue;
        queue.records.push(record);
        if (this.seen++ % SAMPLE_EVERY === 0) this.measure(record);
      }
    }
  }

  undelivered(sink: Recipient): { records: T[]; mark: number } | undefined {
    const queue = this.queueOf(sink);
    const batch = queue.records.slice(0, BATCH_RECORDS);
    queue.handedOut = batch.length;
    return batch.length > 0 ? { records: batch, mark: queue.passed + batch.length } : undefined;
  }

  markDelivered(sink: Recipient, mark: number): void {
    const queue = this.queueOf(sink);
    queue.passed += queue.records.splice(0, Math.max(0, mark - queue.passed)).length;
    queue.handedOut = 0;
  }

  backlog(sink: Recipient): { waiting: number; dropped: number } {
    const { records, dropped } = this.queueOf(sink);
    return { waiting: records.length, dropped };
  }

  private measure(record: T): void {
    this.samples = Math.min(this.samples + 1, SAMPLES_REMEMBERED);
    this.meanBytes += (Buffer.byteLength(JSON.stringify(record)) - this.meanBytes) / this.samples;
  }

  private shed({ name }: Recipient, queue: Queue<T>): void {
    const drop = (mayGo: (record: T) => boolean): number => {
      const { records, handedOut } = queue;
      // A tenth at a time, because each drop moves the whole queue.
      let excess = records.length - handedOut - Math.floor(0.9 * this.capacity);
      queue.records = records.filter((record, i) => i < handedOut || !mayGo(record) || excess-- <= 0);
      queue.dropped += records.length - queue.records.length;
      return records.length - queue.records.length;
    };
    this.losses.note(
      name,
      drop((record) => !this.isAlert(record)),
      "cap",
    );
    if (queue.records.length - queue.handedOut > this.capacity)
      this.losses.note(name, drop(this.isAlert), "cap_alerts");
  }

  private queueOf({ name }: Recipient): Queue<T> {
    const queue = this.queues.get(name);
    if (!queue) throw new Error(`The outbox has no sink ${name}`);
    return queue;
  }
}
