import { Refusal } from "../../src/errors.js";
import type { AuditTrail, NumberedAuditRecord } from "../../src/pipeline/access.js";
import { PartitionLog } from "../kafka/partition-log.js";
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
    for (let offset = number; offset < end && found.length < limit; ) {
      const { records, nextOffset } = await this.log.read(offset, 0).catch((error: unknown) => this.refuse(error));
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
