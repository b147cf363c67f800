import { readFileSync } from "node:fs";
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

test("starts a new line after one that a crash tore", async () => {
  expect(await writeOnce(save('{"a'), "append", [{ a: 1 }])).toBe('{"a\n{"a":1}\n');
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
