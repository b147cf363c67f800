import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { decompress as decompressZstd } from "fzstd";
import type { Compressors } from "hyparquet";
import { uncompressSync } from "lz4-napi";

/** The library wants a block's unpacked length before it. */
function lz4Block(block: Uint8Array, length: number): Uint8Array {
  const prefix = Buffer.alloc(4);
  prefix.writeUInt32LE(length);
  return uncompressSync(Buffer.concat([prefix, block]));
}

/** Hadoop puts the unpacked and the packed length before each block. Other writers give one bare block. */
function hadoopLz4(input: Uint8Array, length: number): Uint8Array {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const blocks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = start + 8 > bytes.length ? Number.POSITIVE_INFINITY : start + 8 + bytes.readUInt32BE(start + 4);
    if (end > bytes.length || bytes.readUInt32BE(start) > length) return lz4Block(input, length);
    blocks.push(lz4Block(bytes.subarray(start + 8, end), bytes.readUInt32BE(start)));
    start = end;
  }
  return Buffer.concat(blocks);
}

/** Copied, because the reader lays typed arrays over a page, and a pooled buffer may not be aligned for them. */
const aligned =
  (unpack: (input: Uint8Array, length: number) => Uint8Array) =>
  (input: Uint8Array, length: number): Uint8Array =>
    length === 0 ? new Uint8Array() : new Uint8Array(unpack(input, length));

/** Snappy is built into the reader. */
export const COMPRESSORS: Compressors = {
  GZIP: aligned((input, maxOutputLength) => gunzipSync(input, { maxOutputLength })),
  BROTLI: aligned((input, maxOutputLength) => brotliDecompressSync(input, { maxOutputLength })),
  ZSTD: aligned((input) => decompressZstd(input)),
  LZ4: aligned(hadoopLz4),
  LZ4_RAW: aligned(lz4Block),
};
