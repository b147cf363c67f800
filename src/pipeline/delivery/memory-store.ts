import type { AuditRecord, MonitorEvent } from "../../engine/events.js";
import type { Commit, Outbox, Recipient, Store } from "../ports.js";

const BATCH_RECORDS = 5000;

interface Queue<T> {
  readonly records: T[];
  /** How many have left the front, delivered or dropped. */
  passed: number;
  dropped: number;
}

/** A queue for each sink. When one is full, its oldest records are dropped and counted. */
export class MemoryOutbox<T> implements Outbox<T> {
  private readonly queues: ReadonlyMap<string, Queue<T>>;

  constructor(
    private readonly sinks: readonly Recipient[],
    private readonly capacity: number,
    private readonly isAlert: (record: T) => boolean = () => false,
    /** For a sender that cannot be slowed down: the queue of a sink that works may then outgrow the capacity. */
    private readonly mayLose: (sink: Recipient) => boolean = () => true,
  ) {
    this.queues = new Map(sinks.map(({ name }) => [name, { records: [], passed: 0, dropped: 0 }]));
  }

  add(records: readonly T[]): void {
    for (const sink of this.sinks) {
      const queue = this.queueOf(sink);
      for (const record of records) if (!sink.alertsOnly || this.isAlert(record)) queue.records.push(record);
      if (queue.records.length <= this.capacity || !this.mayLose(sink)) continue;
      // A tenth at a time, because each drop moves the whole queue.
      const excess = queue.records.splice(0, queue.records.length - Math.floor(0.9 * this.capacity)).length;
      queue.passed += excess;
      queue.dropped += excess;
    }
  }

  undelivered(sink: Recipient): { records: T[]; mark: number } | undefined {
    const { records, passed } = this.queueOf(sink);
    const batch = records.slice(0, BATCH_RECORDS);
    return batch.length > 0 ? { records: batch, mark: passed + batch.length } : undefined;
  }

  markDelivered(sink: Recipient, mark: number): void {
    const queue = this.queueOf(sink);
    queue.passed += queue.records.splice(0, Math.max(0, mark - queue.passed)).length;
  }

  backlog(sink: Recipient): { waiting: number; dropped: number } {
    const { records, dropped } = this.queueOf(sink);
    return { waiting: records.length, dropped };
  }

  private queueOf({ name }: Recipient): Queue<T> {
    const queue = this.queues.get(name);
    if (!queue) throw new Error(`The outbox has no sink ${name}`);
    return queue;
  }
}

const MAX_EVENTS = 500_000;
const MAX_AUDIT_RECORDS = 10_000;

/** For a monitor without a state folder: nothing outlasts the process. */
export class MemoryStore extends MemoryOutbox<MonitorEvent> implements Store {
  readonly isDurable = false;
  private audit: (AuditRecord & { number: number })[] = [];

  constructor(sinks: readonly Recipient[], mayLose?: (sink: Recipient) => boolean) {
    super(sinks, MAX_EVENTS, ({ type }) => type === "alert", mayLose);
  }

  recover(): undefined {
    return undefined;
  }

  commit({ events, audit }: Commit): void {
    this.add(events);
    for (const record of audit) this.audit.push({ number: this.auditEnd() + 1, ...record });
    if (this.audit.length > 2 * MAX_AUDIT_RECORDS) this.audit = this.audit.slice(-MAX_AUDIT_RECORDS);
  }

  auditEnd(): number {
    return this.audit.at(-1)?.number ?? 0;
  }

  auditTrail(after: number, limit: number): (AuditRecord & { number: number })[] {
    return this.audit.filter(({ number }) => number > after).slice(0, limit);
  }
}
