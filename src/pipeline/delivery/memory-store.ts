import { DEFAULT_OUTBOX_BYTES } from "../../config/sinks.js";
import type { AuditRecord, MonitorEvent } from "../../engine/events.js";
import type { Commit, Recipient, Store, StoreStatus } from "../ports.js";
import { type MemoryLimits, MemoryOutbox } from "./memory-outbox.js";

/** Whatever the cap in bytes, as the heap is far smaller than a disk. */
const MAX_EVENTS = 500_000;
const MAX_AUDIT_RECORDS = 10_000;

/** For a monitor without a state folder: nothing outlasts the process. */
export class MemoryStore extends MemoryOutbox<MonitorEvent> implements Store {
  readonly isDurable = false;
  private audit: (AuditRecord & { number: number })[] = [];

  constructor(sinks: readonly Recipient[], mayLose?: (sink: Recipient) => boolean, limits?: MemoryLimits) {
    super(sinks, MAX_EVENTS, ({ type }) => type === "alert", mayLose, { maxBytes: DEFAULT_OUTBOX_BYTES, ...limits });
  }

  status(): StoreStatus {
    return {
      outboxBytes: this.bytes,
      maxOutboxBytes: Math.round(this.capacity * this.meanBytes),
      lost: this.losses.counts,
    };
  }

  /** Logs the losses of the last minute. */
  close(): void {
    this.losses.flush();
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
