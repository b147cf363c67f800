export interface KafkaRecord {
  readonly key: string;
  readonly value: string | Buffer;
}

/** The time that kafkajs takes to send grows with the square of the count. */
const MAX_CHUNK_RECORDS = 1000;
/** Half of what a broker takes in one batch by default, which leaves room for framing. */
export const MAX_CHUNK_BYTES = 512 << 10;

/** Splits records, in order, into runs that fit one request. A record that is too large for that goes alone. */
export function chunkRecords(records: readonly KafkaRecord[]): KafkaRecord[][] {
  const chunks: KafkaRecord[][] = [];
  let chunkBytes = 0;
  for (const record of records) {
    const bytes = Buffer.byteLength(record.key) + Buffer.byteLength(record.value);
    const chunk = chunks.at(-1);
    if (chunk && chunk.length < MAX_CHUNK_RECORDS && chunkBytes + bytes <= MAX_CHUNK_BYTES) {
      chunk.push(record);
      chunkBytes += bytes;
    } else {
      chunks.push([record]);
      chunkBytes = bytes;
    }
  }
  return chunks;
}
