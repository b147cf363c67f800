import type { FileHandle } from "node:fs/promises";
import type { Outlet } from "./pipes.js";

/** @param isDurable Whether each batch is flushed, and one that fails is taken back at once. */
export function fileOutlet(file: FileHandle, isDurable: boolean): Outlet {
  /** How much of a failed write is in the file. Its retry has the same records, and goes on from there. */
  let writtenBytes = 0;
  const takeBack = async (): Promise<void> => {
    const stats = writtenBytes > 0 ? await file.stat() : undefined;
    if (stats?.isFile()) await file.truncate(Math.max(0, stats.size - writtenBytes));
    writtenBytes = 0;
  };
  return {
    async write(bytes): Promise<void> {
      try {
        while (writtenBytes < bytes.length) writtenBytes += (await file.write(bytes, writtenBytes)).bytesWritten;
        if (isDurable) await file.datasync();
      } catch (error) {
        // The file may be rotated before the retry. And after a failed flush, a second would be reported as a success.
        if (isDurable) await takeBack();
        throw error;
      }
      writtenBytes = 0;
    },
    close: () => takeBack().finally(() => file.close()),
  };
}
