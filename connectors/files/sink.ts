import { mkdir, open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, messageOf } from "../../src/errors.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import { AppendedFile } from "./sink/appended-file.js";
import { type Outlet, pipeOutlet, standardOutlet } from "./sink/pipes.js";
import { fileOutlet } from "./sink/whole-writes.js";

/** Writes JSON Lines. Appended to a regular file, each record is there exactly once, also after a crash or a rotation. */
export async function fileSink<T extends object>(
  path: string,
  mode: "append" | "replace",
  log?: Log,
): Promise<Sink<T>> {
  const outlet = await outletAt(path, mode, log).catch((error: unknown) => {
    throw new InputError(`cannot be opened for writing: ${messageOf(error)}`, { file: path });
  });
  return {
    name: `file ${path}`,
    write: (records) => outlet.write(Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(""))),
    close: () => outlet.close(),
  };
}

async function outletAt(path: string, mode: "append" | "replace", log: Log | undefined): Promise<Outlet> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isFIFO()) return pipeOutlet(path);
  // A socket cannot be opened by its path, and that is what systemd gives a service as its output.
  if (stats?.isSocket() && path === "/dev/stdout") return standardOutlet(process.stdout);
  if (stats?.isSocket() && path === "/dev/stderr") return standardOutlet(process.stderr);
  if (mode === "append" && (stats?.isFile() ?? true)) return AppendedFile.open(path, log);
  await mkdir(dirname(path), { recursive: true });
  return fileOutlet(await open(path, "w"), false);
}
