import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../../src/errors.js";

export interface ByteFile {
  readonly path: string;
  /** The first bytes, unpacked. */
  readonly head: Buffer;
  /** The size, unless the file is gzipped and so can only be read from its start. */
  readonly plainBytes?: number;
  /** Unpacked, and only as far as the file went when it was opened, so that every pass sees the same rows. */
  chunks(): AsyncIterable<Buffer>;
}

const GZIP_MARK = "1f8b";
const HEAD_BYTES = 512;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission to read it is denied",
  Z_BUF_ERROR: "the gzip file is cut short; copy or download it again",
  Z_DATA_ERROR: "the gzip file is damaged; copy or download it again",
};

export async function openBytes(path: string): Promise<ByteFile> {
  const stats = await stat(path).catch((error: unknown) => {
    throw unreadable(path, error);
  });
  if (stats.isDirectory()) throw new InputError("this is a folder; name the files in it", { file: path });
  if (!stats.isFile()) throw new InputError("this is a pipe or device; save its contents to a file", { file: path });
  if (stats.size === 0) throw new InputError("the file is empty", { file: path });
  const isGzip = (await headOf(read(path, stats.size, false))).toString("hex", 0, 2) === GZIP_MARK;
  const chunks = (): AsyncIterable<Buffer> => read(path, stats.size, isGzip);
  return { path, head: await headOf(chunks()), plainBytes: isGzip ? undefined : stats.size, chunks };
}

async function* read(path: string, sizeBytes: number, isGzip: boolean): AsyncGenerator<Buffer> {
  const file = createReadStream(path, { end: sizeBytes - 1 });
  // The pipeline hands either stream's error to the last one, whose iterator throws it.
  const stream: Readable = isGzip ? pipeline(file, createGunzip({ chunkSize: 1 << 16 }), () => undefined) : file;
  try {
    yield* stream;
  } catch (error) {
    throw unreadable(path, error);
  }
  if (!isGzip && file.bytesRead < sizeBytes) throw new InputError("the file shrank while it was read", { file: path });
}

async function headOf(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  for await (const chunk of chunks) return Buffer.from(chunk.subarray(0, HEAD_BYTES));
  return Buffer.alloc(0);
}

function unreadable(path: string, error: unknown): InputError {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  return new InputError(CAUSES[code] ?? `cannot be read: ${messageOf(error)}`, { file: path });
}
