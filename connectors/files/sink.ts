import { type FileHandle, mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, messageOf } from "../../src/errors.js";
import type { Sink } from "../../src/pipeline/ports.js";

/** Writes JSON Lines. */
export async function fileSink<T extends object>(path: string, mode: "append" | "replace"): Promise<Sink<T>> {
  const file = await openForWriting(path, mode).catch((error: unknown) => {
    throw new InputError(`cannot be opened for writing: ${messageOf(error)}`, { file: path });
  });
  /** How much of a failed write is in the file. Its retry has the same records, and goes on from there. */
  let writtenBytes = 0;
  return {
    name: `file ${path}`,
    async write(records: readonly T[]): Promise<void> {
      const bytes = Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(""));
      while (writtenBytes < bytes.length) writtenBytes += (await file.write(bytes, writtenBytes)).bytesWritten;
      writtenBytes = 0;
    },
    async close(): Promise<void> {
      try {
        const stats = writtenBytes > 0 ? await file.stat() : undefined;
        if (stats?.isFile()) await file.truncate(Math.max(0, stats.size - writtenBytes));
        writtenBytes = 0;
      } finally {
        await file.close();
      }
    },
  };
}

async function openForWriting(path: string, mode: "append" | "replace"): Promise<FileHandle> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, mode === "append" ? "a+" : "w");
  try {
    if (mode === "append") await endLastLine(file);
    return file;
  } catch (error) {
    await file.close();
    throw error;
  }
}

/** A crash may have left half a line, which must not spoil the next record. */
async function endLastLine(file: FileHandle): Promise<void> {
  const stats = await file.stat();
  if (!stats.isFile() || stats.size === 0) return;
  const { buffer } = await file.read(Buffer.alloc(1), 0, 1, stats.size - 1);
  if (buffer.toString() !== "\n") await file.write("\n");
}
