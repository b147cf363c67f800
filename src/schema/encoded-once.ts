// A large value that never changes is encoded once, and its bytes are copied into whatever holds it.
import { remembered } from "../math/remembered.js";
import { toCbor } from "./cbor.js";
import { Pass, type Schema } from "./schema.js";

/** CBOR gives a string of this many bytes or more a head of five. */
const LONG_BYTES = 1 << 16;
const HEAD_BYTES = 5;

/**
 * The stored form is that of `schema`, which must hold nothing that is `shared`. The encoder cannot take bytes as they
 * are, so it is given a string of bytes of the same length, whose head `restoreHeads` then overwrites.
 */
export function encodedOnce<Live extends object>(schema: Schema<NoInfer<Live>>): Schema<Live> {
  const known = new WeakMap<Live, Buffer>();
  return {
    ...schema,
    write(live, pass) {
      const bytes = remembered(known, live, () => Buffer.from(toCbor(schema.write(live, new Pass()), 0)));
      if (bytes.length < HEAD_BYTES + LONG_BYTES) return schema.write(live, pass);
      pass.encodedParts.push(bytes);
      pass.arrayBytes += bytes.length;
      return bytes.subarray(HEAD_BYTES);
    },
  };
}

/** @param whole What the encoder made of the pass's value. It is changed in place. */
export function restoreHeads(whole: Buffer, { encodedParts }: Pass): Buffer {
  let from = 0;
  for (const part of encodedParts) {
    const start = whole.indexOf(part.subarray(HEAD_BYTES), from) - HEAD_BYTES;
    part.copy(whole, start, 0, HEAD_BYTES);
    from = start + part.length;
  }
  return whole;
}
