import { createRequire } from "node:module";
import { promisify } from "node:util";
import { unzip } from "node:zlib";
import { decompress as decompressZstd } from "fzstd";
import kafkajs from "kafkajs";
import { decompressFrame as decompressLz4 } from "lz4-napi";

export interface Codec {
  decompress(bytes: Buffer): Promise<Buffer>;
}

const snappy: () => Codec = createRequire(import.meta.url)("kafkajs-snappy");
const { GZIP, Snappy, LZ4, ZSTD } = kafkajs.CompressionTypes;

/** By Kafka's number for the compression. The table in kafkajs is one for the whole process, so this is kept apart. */
export const CODECS: ReadonlyMap<number, Codec> = new Map<number, Codec>([
  [GZIP, { decompress: promisify(unzip) }],
  [Snappy, snappy()],
  [LZ4, { decompress: (bytes) => decompressLz4(bytes) }],
  [ZSTD, { decompress: async (bytes) => Buffer.from(decompressZstd(bytes)) }],
]);
