import kafkajs, { type IHeaders } from "kafkajs";
import type { FetchedRecord } from "./aborted.js";
import { CODECS } from "./codecs.js";
import type { ValueVisitor } from "./record-codec.js";

/** Where the fields of a batch's header begin, in Kafka's message format 2. */
const AT = {
  length: 8,
  magic: 16,
  attributes: 21,
  lastOffsetDelta: 23,
  maxTimestamp: 35,
  producerId: 43,
  count: 57,
  records: 61,
};
const LENGTH_COUNTS_FROM = 12;
const FORMAT = 2;
const [COMPRESSION, IN_TRANSACTION, CONTROL] = [0x07, 0x10, 0x20];
const SCHEMA_HEADER = "__value_schema_id";

/** What kafkajs builds for an older broker. */
export interface PlainRecord {
  readonly value: Buffer | null;
  readonly headers?: IHeaders;
}

/** Undefined for an older format. A fetch may end in the middle of a batch, which the next one brings whole. */
export async function splitBatches(bytes: Buffer): Promise<RecordBatch[] | undefined> {
  const batches: RecordBatch[] = [];
  for (let start = 0; start + AT.magic < bytes.length; ) {
    if (bytes[start + AT.magic] !== FORMAT) return undefined;
    const end = start + LENGTH_COUNTS_FROM + bytes.readUInt32BE(start + AT.length);
    if (end > bytes.length) break;
    const batch = bytes.subarray(start, end);
    const compression = batch.readInt16BE(AT.attributes) & COMPRESSION;
    batches.push(new RecordBatch(batch, await decompress(batch.subarray(AT.records), compression)));
    start = end;
  }
  return batches;
}

async function decompress(records: Buffer, compression: number): Promise<Buffer> {
  if (compression === kafkajs.CompressionTypes.None || records.length === 0) return records;
  const codec = CODECS.get(compression);
  if (!codec) throw new Error(`a record batch has compression ${compression}, which is not known`);
  return codec.decompress(records);
}

/** To kafkajs, one record at the batch's last offset. A transaction takes in whole batches, so it is filtered as such. */
export class RecordBatch implements FetchedRecord {
  readonly offset: string;
  readonly timestamp: string;
  readonly batchContext: FetchedRecord["batchContext"];
  isControlRecord: boolean;
  private readonly firstOffset: bigint;
  private readonly count: number;
  private at = 0;

  constructor(
    header: Buffer,
    private readonly records: Buffer,
  ) {
    const attributes = header.readInt16BE(AT.attributes);
    this.firstOffset = header.readBigInt64BE(0);
    this.offset = `${this.firstOffset + BigInt(header.readInt32BE(AT.lastOffsetDelta))}`;
    this.timestamp = `${header.readBigInt64BE(AT.maxTimestamp)}`;
    this.batchContext = {
      producerId: `${header.readBigInt64BE(AT.producerId)}`,
      inTransaction: (attributes & IN_TRANSACTION) !== 0,
    };
    this.isControlRecord = (attributes & CONTROL) !== 0;
    this.count = header.readInt32BE(AT.count);
  }

  /** Passes over tombstones, and over records before the offset, since a fetch starts with the whole batch that holds it. */
  forEachValue(fromOffset: bigint, visit: ValueVisitor): void {
    const fromDelta = Number(fromOffset - this.firstOffset);
    this.at = 0;
    for (let i = 0; i < this.count; i++) {
      const end = this.varint() + this.at;
      // The attributes and the timestamp.
      this.at++;
      this.varint();
      const offsetDelta = this.varint();
      const keyLength = this.varint();
      this.at += Math.max(0, keyLength);
      const length = this.varint();
      if (!(this.at + Math.max(0, length) <= end && end <= this.records.length))
        throw new Error(`the record batch at offset ${this.firstOffset} is damaged`);
      if (length >= 0 && offsetDelta >= fromDelta) visit(this.take(length), this.schemaHeader(end));
      this.at = end;
    }
  }

  /** The last of that name among the headers, which follow the value. */
  private schemaHeader(end: number): Buffer | undefined {
    let found: Buffer | undefined;
    for (let headers = this.varint(); headers > 0 && this.at < end; headers--) {
      const keyLength = Math.max(0, this.varint());
      const isWanted =
        keyLength === SCHEMA_HEADER.length &&
        this.records.toString("latin1", this.at, this.at + keyLength) === SCHEMA_HEADER;
      this.at += keyLength;
      const length = this.varint();
      if (isWanted) found = length < 0 ? undefined : this.take(length);
      else this.at += Math.max(0, length);
    }
    return found;
  }

  private take(length: number): Buffer {
    this.at += length;
    return this.records.subarray(this.at - length, this.at);
  }

  /** Seven bits a byte, the lowest first, with the sign in the lowest of all. Exact for 32 bits. */
  private varint(): number {
    let zigzag = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = this.records[this.at++];
      zigzag |= (byte & 0x7f) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }
}

/** Of whole batches, or of the records that kafkajs builds for an older broker. */
export function forEachValue(
  records: readonly (RecordBatch | PlainRecord)[],
  fromOffset: bigint,
  visit: ValueVisitor,
): void {
  for (const record of records) {
    if (record instanceof RecordBatch) record.forEachValue(fromOffset, visit);
    else if (record.value !== null) visit(record.value, schemaHeaderOf(record));
  }
}

function schemaHeaderOf({ headers }: PlainRecord): Buffer | undefined {
  const last = [headers?.[SCHEMA_HEADER]].flat().at(-1);
  return Buffer.isBuffer(last) ? last : undefined;
}
