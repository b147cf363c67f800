import { FORMAT_VERSION, READABLE_FORMATS, type StoredType } from "../../src/storage/stored-type.js";
import { type KafkaRecord, MAX_CHUNK_BYTES } from "../kafka/chunks.js";
import type { LogRecord } from "../kafka/partition-log.js";

const FRAME_BYTES = MAX_CHUNK_BYTES - 1024;
/** Only a sender that died outside a transaction leaves a value unfinished. */
const MAX_UNFINISHED = 1000;

/**
 * A value of any size as records that fit a broker's limit. Each has the key `NAME INDEX`, and starts with the format's
 * version and whether it is the last. The rest is its part of the value's bytes.
 */
export function framesOf<T>(name: string, type: StoredType<T>, value: T): KafkaRecord[] {
  const bytes = type.encode(value);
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
  constructor(
    private readonly type: StoredType<T>,
    readonly unfinished: Map<string, Uint8Array[]> = new Map(),
  ) {}

  /** Returns the value that the frame completes. One whose earlier frames were not all seen is passed over. */
  add({ key, value }: Pick<LogRecord, "key" | "value">): T | undefined {
    if (!value || !READABLE_FORMATS.includes(value[0]))
      throw new Error(`a record has format ${value?.[0]}, and this release reads up to format ${FORMAT_VERSION}`);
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
    // One writer sent all of the frames, so the last one's format is that of those that a checkpoint kept.
    return this.type.decode(Buffer.concat([...earlier, value.subarray(2)]), value[0]);
  }
}
