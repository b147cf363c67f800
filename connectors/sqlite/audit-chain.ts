import { createHash } from "node:crypto";
import type { AuditRecord } from "../../src/engine/events.js";
import { formatTime } from "../../src/market/time.js";
import type { Database } from "./database.js";

const PAGE_RECORDS = 500;
const NO_HASH = Buffer.alloc(0);

type Blob = ArrayBuffer | null;

interface Row {
  readonly number: number;
  readonly at: Blob;
  readonly record: Blob;
}

interface Link {
  readonly number: number;
  readonly hash: Buffer;
}

/** A record as it was written, or else what is wrong. A run of missing records has the number of its last. */
export type Checked =
  | { readonly number: number; readonly record: AuditRecord }
  | { readonly number: number; readonly fault: string; readonly text?: string };

/** As bytes, since damaged text may not be UTF-8. */
const ROWS =
  "SELECT number, CAST(at AS BLOB) AS at, CAST(record AS BLOB) AS record FROM audit WHERE number > ? ORDER BY number LIMIT ?";

/** The audit trail. Each record's seal covers the seal before it, and the head says where the chain ends. */
export class AuditChain {
  constructor(private readonly database: Database) {}

  /** False for a store that only older releases have opened. */
  static isIn(database: Database): boolean {
    return database.hasTable("audit_seals") || database.hasTable("audit_head");
  }

  get end(): number {
    return Math.max(this.head?.number ?? this.numbersGiven, this.database.number("SELECT max(number) FROM audit") ?? 0);
  }

  get head(): Link | undefined {
    if (!this.database.hasTable("audit_head")) return undefined;
    const [row] = this.database.rows<{ number: number; hash: Blob }>(
      "SELECT CAST(number AS INTEGER) AS number, CAST(hash AS BLOB) AS hash FROM audit_head",
    );
    return row && { number: row.number, hash: bytesOf(row.hash) };
  }

  /** Within the caller's transaction. It goes on from the head, so that what was cut off stays missing. */
  append(records: readonly AuditRecord[]): void {
    if (records.length === 0) return;
    const { database } = this;
    let last = this.head ?? { number: this.numbersGiven, hash: this.sealOf(this.numbersGiven) ?? NO_HASH };
    for (const record of records) {
      const taken = "SELECT 1 FROM audit WHERE number = ?1 UNION SELECT 1 FROM audit_seals WHERE number = ?1";
      while (database.number(taken, last.number + 1))
        last = { number: last.number + 1, hash: this.sealOf(last.number + 1) ?? NO_HASH };
      const [number, text] = [last.number + 1, JSON.stringify(record)];
      last = { number, hash: hashOf(last.hash, number, Buffer.from(record.at), Buffer.from(text)) };
      database.run("INSERT INTO audit VALUES (?, ?, ?)", number, record.at, text);
      database.run("INSERT INTO audit_seals VALUES (?, ?)", number, last.hash);
    }
    this.setHead(last);
  }

  /** Seals an older store's records as they stand, within the caller's transaction. Returns how many they are. */
  sealAll(): number {
    const { database } = this;
    let last: Link = { number: 0, hash: NO_HASH };
    let count = 0;
    for (let rows = database.rows<Row>(ROWS, 0, PAGE_RECORDS); rows.length > 0; ) {
      for (const { number, at, record } of rows) {
        last = {
          number,
          hash: hashOf(number === last.number + 1 ? last.hash : NO_HASH, number, bytesOf(at), bytesOf(record)),
        };
        database.run("INSERT INTO audit_seals VALUES (?, ?)", number, last.hash);
      }
      count += rows.length;
      rows = database.rows<Row>(ROWS, last.number, PAGE_RECORDS);
    }
    this.setHead(this.numbersGiven > last.number ? { number: this.numbersGiven, hash: NO_HASH } : last);
    return count;
  }

  /** Oldest first: up to `limit` with numbers above `after`. */
  read(after: number, limit: number): Checked[] {
    const { head, end } = this;
    const isSealed = AuditChain.isIn(this.database);
    const rows = this.database.rows<Row>(ROWS, after, limit);
    const checked: Checked[] = [];
    let previous = Math.max(after, 0);
    let before = isSealed ? this.sealOf(previous) : undefined;
    for (const row of rows) {
      const { number } = row;
      if (number > previous + 1) {
        checked.push(missing(previous + 1, number - 1));
        before = isSealed ? this.sealOf(number - 1) : undefined;
      }
      const seal = isSealed ? this.sealOf(number) : undefined;
      const fault = isSealed ? faultOf(row, before, seal, head) : undefined;
      const text = bytesOf(row.record).toString();
      const record = fault ? undefined : parsed(text);
      checked.push(
        record ? { number, record } : { number, fault: `audit record ${number} ${fault ?? "cannot be read"}`, text },
      );
      [previous, before] = [Math.max(number, 0), seal];
    }
    if (rows.length < limit && end > previous) checked.push(missing(previous + 1, end));
    return checked.slice(0, limit);
  }

  /** What is wrong in the whole trail, a page at a time. */
  *faults(): Generator<string[]> {
    for (let after = Number.NEGATIVE_INFINITY; ; ) {
      const page = this.read(after, PAGE_RECORDS);
      yield page.flatMap((checked) => ("fault" in checked ? [checked.fault] : []));
      const last = page[PAGE_RECORDS - 1]?.number;
      if (last === undefined || last <= after) return;
      after = last;
    }
  }

  private get numbersGiven(): number {
    return this.database.number("SELECT seq FROM sqlite_sequence WHERE name = 'audit'") ?? 0;
  }

  private sealOf(number: number): Buffer | undefined {
    const sql = "SELECT CAST(hash AS BLOB) AS hash FROM audit_seals WHERE number = ?";
    const [row] = this.database.rows<{ hash: Blob }>(sql, number);
    return row && bytesOf(row.hash);
  }

  private setHead({ number, hash }: Link): void {
    this.database.run("DELETE FROM audit_head");
    this.database.run("INSERT INTO audit_head VALUES (?, ?)", number, hash);
  }
}

/** The record, or a notice in its place. A mere flag would be missed by a reader that does not know of it. */
export function recordOrNotice(checked: Checked): AuditRecord & { number: number } {
  const { number } = checked;
  if ("record" in checked) return { number, ...checked.record };
  const detail = `The ${checked.fault}${checked.text === undefined ? "" : `. The store now holds: ${checked.text}`}`;
  return { number, at: formatTime(Date.now()), actor: "store", action: "damaged", subject: "audit trail", detail };
}

function hashOf(before: Buffer, number: number, at: Buffer, record: Buffer): Buffer {
  return createHash("sha256").update(before).update(`${number}\n`).update(at).update("\n").update(record).digest();
}

function faultOf(
  row: Row,
  before: Buffer | undefined,
  seal: Buffer | undefined,
  head: Link | undefined,
): string | undefined {
  const { number } = row;
  if (!seal) return "has no seal, so it was inserted or its seal was removed";
  if (!seal.equals(hashOf(before ?? NO_HASH, number, bytesOf(row.at), bytesOf(row.record))))
    return before || number === 1 ? "does not match its seal" : "cannot be checked, as the seal before it is gone";
  if (!head || number > head.number) return "lies beyond the end of the chain";
  return number === head.number && !seal.equals(head.hash) ? "does not match the end of the chain" : undefined;
}

function missing(first: number, last: number): Checked {
  return {
    number: last,
    fault: first === last ? `audit record ${last} is missing` : `audit records ${first} to ${last} are missing`,
  };
}

function parsed(text: string): AuditRecord | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function bytesOf(blob: Blob): Buffer {
  return blob ? Buffer.from(blob) : NO_HASH;
}
