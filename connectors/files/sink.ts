import { type FileHandle, mkdir, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, messageOf } from "../../src/errors.js";
import type { Sink } from "../../src/pipeline/ports.js";
import { mendLastLine, repeatedBytes } from "./sink/ending.js";
import { type Outlet, pipeOutlet, standardOutlet } from "./sink/pipes.js";

/** Writes JSON Lines. Appended to a regular file, each record is there exactly once, also after a crash. */
export async function fileSink<T extends object>(path: string, mode: "append" | "replace"): Promise<Sink<T>> {
  const outlet = await outletAt(path, mode).catch((error: unknown) => {
    throw new InputError(`cannot be opened for writing: ${messageOf(error)}`, { file: path });
  });
  return {
    name: `file ${path}`,
    write: (records) => outlet.write(Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(""))),
    close: () => outlet.close(),
  };
}

async function outletAt(path: string, mode: "append" | "replace"): Promise<Outlet> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isFIFO()) return pipeOutlet(path);
  // A socket cannot be opened by its path, and that is what systemd gives a service as its output.
  if (stats?.isSocket() && path === "/dev/stdout") return standardOutlet(process.stdout);
  if (stats?.isSocket() && path === "/dev/stderr") return standardOutlet(process.stderr);
  await mkdir(dirname(path), { recursive: true });
  const isDurable = mode === "append" && (stats?.isFile() ?? true);
  const file = await open(path, isDurable ? "a+" : "w");
  if (isDurable && !stats) await flushFolder(dirname(path));
  return fileOutlet(file, isDurable);
}

function fileOutlet(file: FileHandle, isDurable: boolean): Outlet {
  /** How much of the batch an earlier run wrote. Found at the first write: until then the file may be another's. */
  let skippedBytes = isDurable ? undefined : 0;
  /** How much of a failed write is in the file. Its retry has the same records, and goes on from there. */
  let writtenBytes = 0;
  const takeBack = async (): Promise<void> => {
    const stats = writtenBytes > 0 ? await file.stat() : undefined;
    if (stats?.isFile()) await file.truncate(Math.max(0, stats.size - writtenBytes));
    writtenBytes = 0;
  };
  return {
    async write(batch): Promise<void> {
      if (skippedBytes === undefined) {
        await mendLastLine(file);
        skippedBytes = await repeatedBytes(file, batch);
      }
      const bytes = batch.subarray(skippedBytes);
      while (writtenBytes < bytes.length) writtenBytes += (await file.write(bytes, writtenBytes)).bytesWritten;
      try {
        if (isDurable) await file.datasync();
      } catch (error) {
        // The system may have dropped the pages, and would report a second flush as a success.
        await takeBack();
        throw error;
      }
      [skippedBytes, writtenBytes] = [0, 0];
    },
    close: () => takeBack().finally(() => file.close()),
  };
}

/** Makes a new file's name outlast a power cut, where the system lets a folder be flushed. */
async function flushFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
