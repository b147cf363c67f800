import { BadRecord } from "./bad-record.js";

/** Seven of a varint's bytes hold 49 bits, which a double keeps exactly. */
const EXACT_BYTES = 7;
const LONGEST_VARINT = 10;

/** Steps through a record, and believes no length that the record is too short for. */
export class ByteReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  text(length: number): string {
    return this.bytes.toString("utf8", this.skip(length), this.at);
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  float(): number {
    return this.bytes.readFloatLE(this.skip(4));
  }

  double(): number {
    return this.bytes.readDoubleLE(this.skip(8));
  }

  /** A zigzag varint: seven bits a byte, the lowest first, with the sign in the lowest of all. */
  long(): number | bigint {
    let low = 0;
    for (let i = 0, weight = 1; i < EXACT_BYTES; i++, weight *= 0x80) {
      const byte = this.byte();
      low += (byte & 0x7f) * weight;
      if (byte < 0x80) return low % 2 === 0 ? low / 2 : -(low + 1) / 2;
    }
    let zigzag = BigInt(low);
    for (let i = EXACT_BYTES; i < LONGEST_VARINT; i++) {
      const byte = this.byte();
      zigzag |= BigInt(byte & 0x7f) << BigInt(7 * i);
      if (byte < 0x80 && zigzag >> 64n === 0n) return (zigzag >> 1n) ^ -(zigzag & 1n);
    }
    throw new BadRecord("it has an integer of more than 64 bits");
  }

  /** A length, count or index, which need not be exact where it is absurd. */
  count(): number {
    return Number(this.long());
  }

  private skip(length: number): number {
    if (length < 0 || length > this.remaining) throw new BadRecord("it is shorter than its schema and its lengths say");
    this.at += length;
    return this.at - length;
  }
}
