import { constants, openSync } from "node:fs";
import { Socket } from "node:net";
import type { Writable } from "node:stream";

/** Where a file sink's bytes go. */
export interface Outlet {
  write(bytes: Buffer): Promise<void>;
  close(): Promise<void>;
}

/** Never blocks a thread, so a reader that stalls cannot keep the process from stopping. */
export function pipeOutlet(path: string): Outlet {
  let pipe: Socket | undefined;
  return {
    async write(bytes): Promise<void> {
      if (!pipe || pipe.destroyed) pipe = openPipe(path);
      await send(pipe, bytes);
    },
    async close(): Promise<void> {
      pipe?.destroy();
    },
  };
}

/** For the process's own output, which stays open. */
export function standardOutlet(stream: Writable): Outlet {
  leaveErrorsToWrites(stream);
  return { write: (bytes) => send(stream, bytes), close: () => Promise.resolve() };
}

function openPipe(path: string): Socket {
  try {
    const fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
    return leaveErrorsToWrites(new Socket({ fd, readable: false }));
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ENXIO" ? new Error(`nothing is reading the pipe ${path}`) : error;
  }
}

/** A stream reports each failure twice, and the event would end the process if nothing listened. */
function leaveErrorsToWrites<Stream extends Writable>(stream: Stream): Stream {
  return stream.on("error", () => undefined);
}

function send(stream: Writable, bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.write(bytes, (error) => {
      if (error || stream.destroyed) reject(error ?? new Error("the pipe was closed"));
      else resolve();
    });
  });
}
