import { Deserializer, Serializer } from "node:v8";
import { type KafkaRecord, MAX_CHUNK_BYTES } from "../kafka/chunks.js";
import type { LogRecord } from "../kafka/partition-log.js";

/** Of the journal's records, the checkpoints and their heads. A change to any of their shapes needs a migration. */
export const FORMAT_VERSION = 1;
const FRAME_BYTES = MAX_CHUNK_BYTES - 1024;
/** Only a sender that died outside a transaction leaves a value unfinished. */
const MAX_UNFINISHED = 1000;

/**
 * A value of any size as records that fit a broker's limit. Each has the key `NAME INDEX`, and starts with the format's
 * version and whether it is the last. The rest is V8's structured clone, which keeps typed arrays and every bit.
 */
export function framesOf(name: string, value: unknown): KafkaRecord[] {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  const bytes = serializer.releaseBuffer();
  const count = Math.ceil(bytes.length / FRAME_BYTES);
  return Array.from({ length: count }, (_, i) => ({
    key: `${name} ${i}`,
    value: Buffer.concat([
      Buffer.of(FORMAT_VERSION, Number(i === count - 1)),
      bytes.subarray(i * FRAME_BYTES, (i + 1) * FRAME_BYTES),
    ]),
  }));
}

export function nameOf({ key }: Pick<LogRecord, "key">): string {
  return `${key}`.split(" ")[0];
}

/** Puts values together again, though their frames may lie among those of others. */
export class Assembler<T> {
  constructor(readonly unfinished: Map<string, Uint8Array[]> = new Map()) {}

  /** Returns the value that the frame completes. One whose earlier frames were not all seen is passed over. */
  add({ key, value }: Pick<LogRecord, "key" | "value">): T | undefined {
    if (value?.[0] !== FORMAT_VERSION)
      throw new Error(`a record has format ${value?.[0]}, and this release reads format ${FORMAT_VERSION}`);
    const { unfinished } = this;
    const [name, index] = `${key}`.split(" ");
    const earlier = index === "0" ? [] : unfinished.get(name);
    unfinished.delete(name);
    if (earlier?.length !== Number(index)) return undefined;
    if (value[1] === 0) {
      // Copied, because a view would keep the whole fetch in memory, and put it in a checkpoint.
      unfinished.set(name, [...earlier, new Uint8Array(value.subarray(2))]);
      for (const oldest of [...unfinished.keys()].slice(0, -MAX_UNFINISHED)) unfinished.delete(oldest);
      return undefined;
    }
    const deserializer = new Deserializer(Buffer.concat([...earlier, value.subarray(2)]));
    deserializer.readHeader();
    return deserializer.readValue();
  }
}
