import { Refusal } from "../../src/errors.js";
import type { AuditTrail, NumberedAuditRecord } from "../../src/pipeline/access.js";
import { isWithheld, PartitionLog } from "../kafka/partition-log.js";
import { describeFault, type Site } from "./site.js";

/** The audit topic. A record's number is its offset plus one, so the numbers rise but have gaps. */
export class AuditLog implements AuditTrail {
  private readonly log: PartitionLog;

  constructor(private readonly site: Site) {
    this.log = new PartitionLog(site.newClient, site.topics.audit, 0);
  }

  async after(number: number, limit: number): Promise<NumberedAuditRecord[]> {
    const found: NumberedAuditRecord[] = [];
    const end = await this.end();
    // Records that a wrong retention has deleted must not hide the rest.
    const start = await this.log.offsetOf("start").catch((error: unknown) => this.refuse(error));
    for (let offset = Math.max(number, start); offset < end && found.length < limit; ) {
      const page = await this.log.read(offset, 0).catch((error: unknown) => this.refuse(error));
      if (isWithheld(page)) this.refuse(new Error("a quota is holding requests back"));
      const { records, nextOffset } = page;
      for (const record of records) found.push({ number: Number(record.offset) + 1, ...JSON.parse(`${record.value}`) });
      offset = nextOffset;
    }
    return found.slice(0, limit);
  }

  end(): Promise<number> {
    return this.log.offsetOf("end").catch((error: unknown) => this.refuse(error));
  }

  close(): Promise<void> {
    return this.log.close();
  }

  private refuse(error: unknown): never {
    throw new Refusal("unavailable", describeFault(this.site, error));
  }
}
