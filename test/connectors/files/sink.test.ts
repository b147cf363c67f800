import { execFileSync } from "node:child_process";
import { constants, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { fileSink } from "../../../connectors/files/sink.js";
import { scratchFolder } from "../../support/scratch.js";
import { refusal, save } from "./samples.js";

async function writeOnce(path, mode, records) {
  const sink = await fileSink(path, mode);
  await sink.write(records);
  await sink.close();
  return readFileSync(path, "utf8");
}

/** The next write stores five bytes, and the one after it fails. */
async function fillDisk(path) {
  const handle = await open(path);
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  const { write } = prototype;
  const spy = vi.spyOn(prototype, "write");
  spy.mockImplementationOnce(function (bytes, offset) {
    return write.call(this, bytes, offset, 5);
  });
  spy.mockRejectedValueOnce(new Error("ENOSPC"));
  onTestFinished(() => spy.mockRestore());
}

test("creates the folder, appends and replaces", async () => {
  const path = scratchFolder().path("new/events.jsonl");
  expect(await writeOnce(path, "append", [{ a: 1 }])).toBe('{"a":1}\n');
  expect(await writeOnce(path, "append", [{ a: 2 }])).toBe('{"a":1}\n{"a":2}\n');
  expect(await writeOnce(path, "replace", [{ a: 3 }])).toBe('{"a":3}\n');
});

test("wherever a crash cut a batch, repeating it leaves each record once", async () => {
  const records = [{ a: "é" }, { a: { b: 2 } }, { a: 3 }];
  const lines = records.map((record) => `${JSON.stringify(record)}\n`);
  const batch = Buffer.from(lines[0] + lines[1]);
  const folder = scratchFolder();
  for (const earlier of ["", '{"a":0}\n']) {
    for (let cut = 0; cut <= batch.length; cut++) {
      const path = folder.write("events.jsonl", Buffer.concat([Buffer.from(earlier), batch.subarray(0, cut)]));
      expect(await writeOnce(path, "append", records)).toBe(earlier + lines.join(""));
    }
  }
});

test.each(["time,price", '{"whole":true}', 'x{"a":1}'])(
  "a last line that is not a torn record stays: %s",
  async (line) => {
    expect(await writeOnce(save(line), "append", [{ a: 1 }])).toBe(`${line}\n{"a":1}\n`);
  },
);

test("opening changes nothing, as another process may be writing", async () => {
  const path = save('{"a');
  await (await fileSink(path, "append")).close();
  expect(readFileSync(path, "utf8")).toBe('{"a');
});

test("only the first batch is taken for a repeat", async () => {
  const path = save("");
  const sink = await fileSink(path, "append");
  await sink.write([{ a: 1 }]);
  await sink.write([{ a: 1 }]);
  await sink.close();
  expect(readFileSync(path, "utf8")).toBe('{"a":1}\n{"a":1}\n');
});

test("a batch that could not be flushed is not confirmed, and is written afresh", async () => {
  const path = save("");
  const sink = await fileSink(path, "append");
  const handle = await open(path);
  const spy = vi.spyOn(Object.getPrototypeOf(handle), "datasync").mockRejectedValueOnce(new Error("EIO"));
  onTestFinished(() => spy.mockRestore());
  await handle.close();
  await expect(sink.write([{ a: 1 }])).rejects.toThrow("EIO");
  expect(readFileSync(path, "utf8")).toBe("");
  await sink.write([{ a: 1 }]);
  await sink.close();
  expect(readFileSync(path, "utf8")).toBe('{"a":1}\n');
});

test("a named pipe fails until it has a reader, and closes though the reader has stalled", async () => {
  const path = scratchFolder().path("pipe");
  execFileSync("mkfifo", [path]);
  const sink = await fileSink(path, "append");
  await expect(sink.write([{ a: 1 }])).rejects.toThrow("nothing is reading");
  const reader = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  onTestFinished(() => reader.close());
  await sink.write([{ a: 1 }]);
  const { buffer, bytesRead } = await reader.read();
  expect(buffer.toString("utf8", 0, bytesRead)).toBe('{"a":1}\n');
  const stalled = expect(sink.write([{ a: "x".repeat(1 << 20) }])).rejects.toThrow();
  await sink.close();
  await stalled;
});

test.each(["", "| cat", "> out; cat out"])("writes to /dev/stdout %s", (redirection) => {
  const folder = scratchFolder();
  const module = new URL("../../../dist/connectors/files/sink.js", import.meta.url);
  folder.write(
    "write.mjs",
    `const sink = await (await import("${module}")).fileSink("/dev/stdout", "append");
     await sink.write([{ a: 1 }]);
     await sink.close();`,
  );
  const command = `"${process.execPath}" write.mjs ${redirection}`;
  expect(execFileSync("sh", ["-c", command], { cwd: folder.path(), encoding: "utf8" })).toBe('{"a":1}\n');
});

test.each(["append", "replace"])(
  "a failed write, retried or given up, tears and doubles nothing (%s)",
  async (mode) => {
    const path = scratchFolder().path("events.jsonl");
    const sink = await fileSink(path, mode);
    await fillDisk(path);
    await expect(sink.write([{ a: 1 }, { a: 2 }])).rejects.toThrow("ENOSPC");
    await sink.write([{ a: 1 }, { a: 2 }]);
    vi.restoreAllMocks();
    await fillDisk(path);
    await expect(sink.write([{ a: 3 }])).rejects.toThrow("ENOSPC");
    await sink.close();
    expect(readFileSync(path, "utf8")).toBe('{"a":1}\n{"a":2}\n');
  },
);

test("a path that cannot be opened is the user's to fix", async () => {
  expect(await refusal(fileSink(scratchFolder().path(), "append"))).toContain("cannot be opened for writing");
});
