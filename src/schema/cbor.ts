// These two entries are plain JavaScript. The package's main one would load a native addon where it finds one.
import type { Tag as TagClass } from "cbor-x";
import * as decoding from "cbor-x/decode";
import { Encoder } from "cbor-x/encode";

declare module "cbor-x" {
  interface Encoder {
    useBuffer(buffer: Buffer): void;
  }
}

/** That entry has it, though its declarations do not. */
export const { Tag } = decoding as typeof decoding & { readonly Tag: typeof TagClass };

/** Only what RFC 8949 and its registered tags say, so that any CBOR tool can read it. */
const OPTIONS = { useRecords: false, variableMapSize: true, mapsAsObjects: true, tagUint8Array: true };
const encoder = new Encoder(OPTIONS);
const decoder = new decoding.Decoder(OPTIONS);

const SMALL_BYTES = 1 << 16;

/** @param arrayBytes Those in the value's typed arrays, which are most of a large one. */
export function toCbor(value: unknown, arrayBytes: number): Buffer {
  if (arrayBytes < SMALL_BYTES) return encoder.encode(value);
  // Left to itself, the encoder copies its buffer each time that it grows, and then keeps it for ever.
  encoder.useBuffer(Buffer.allocUnsafeSlow(2 * arrayBytes));
  try {
    return encoder.encode(value);
  } finally {
    encoder.useBuffer(Buffer.allocUnsafeSlow(SMALL_BYTES));
  }
}

export function fromCbor(bytes: Buffer): unknown {
  return decoder.decode(bytes);
}
