import { copyFileSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { fileSink } from "../../../connectors/files/sink.js";
import { scratchFolder } from "../../support/scratch.js";

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const linesOf = (...ids) => ids.map((id) => `{"id":${id}}\n`).join("");

async function rig(copyName = "events.jsonl.1") {
  const folder = scratchFolder();
  const [path, rotated, warnings] = [folder.path("events.jsonl"), folder.path(copyName), []];
  const sink = await fileSink(path, "append", { warn: (line) => warnings.push(line) });
  onTestFinished(() => sink.close());
  const handle = await open(path);
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  return {
    ...{ folder, path, rotated, warnings, sink, prototype },
    write: (...ids) => sink.write(ids.map((id) => ({ id }))),
    files: () => [rotated, path].map((file) => readFileSync(file, "utf8")),
    /** Acts just before the sink's next call of that method. */
    before(method, act) {
      const original = prototype[method];
      vi.spyOn(prototype, method).mockImplementationOnce(function (...args) {
        act();
        return original.apply(this, args);
      });
    },
  };
}

test.for([true, false])(
  "after a rename, the next records go to a new file (made by the rotator: %s)",
  async (isMade) => {
    const { path, rotated, write, files } = await rig();
    await write(1, 2);
    renameSync(path, rotated);
    if (isMade) writeFileSync(path, "");
    await write(3);
    expect(files()).toEqual([linesOf(1, 2), linesOf(3)]);
  },
);

test("a rename after a write that failed halfway tears nothing", async () => {
  const { path, rotated, write, files, prototype } = await rig();
  await write(1);
  const original = prototype.write;
  vi.spyOn(prototype, "write")
    .mockImplementationOnce(function (bytes, offset) {
      return original.call(this, bytes, offset, 5);
    })
    .mockRejectedValueOnce(new Error("ENOSPC"));
  await expect(write(2)).rejects.toThrow("ENOSPC");
  renameSync(path, rotated);
  await write(2);
  expect(files()).toEqual([linesOf(1), linesOf(2)]);
});

test("a file that is compressed and deleted under a write does not take the records with it", async () => {
  const { path, rotated, write, files, before } = await rig();
  await write(1);
  before("write", () => {
    copyFileSync(path, rotated);
    rmSync(path);
  });
  await write(2);
  expect(files()).toEqual([linesOf(1), linesOf(2)]);
});

test.for(["between writes", "write", "datasync"])(
  "wherever a copy ended, a truncation (%s) leaves each record once, whole and in order",
  async (moment) => {
    const line = linesOf(1).length;
    const isBatchCopied = moment === "datasync";
    for (let copied = 0; copied <= (isBatchCopied ? 5 : 3) * line; copied += line / 3) {
      const { path, rotated, write, files, before, warnings, sink } = await rig();
      const rotate = () => {
        writeFileSync(rotated, readFileSync(path).subarray(0, copied));
        truncateSync(path);
      };
      await write(1, 2);
      await write(3);
      if (moment === "between writes") rotate();
      else before(moment, rotate);
      await write(4, 5);
      await write(6);
      await sink.close();
      const cut = line * Math.floor(copied / line);
      const all = linesOf(1, 2, 3, 4, 5, 6);
      expect([files(), warnings]).toEqual([[all.slice(0, cut), all.slice(cut)], []]);
    }
  },
);

test.for(["events.jsonl-20250101", "events.1.jsonl"])("a quiet sink restores what %s lacks", async (name) => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const { folder, path, rotated, write, files } = await rig(name);
  await write(1);
  copyFileSync(path, rotated);
  folder.write("events.jsonl.2", linesOf(8, 9));
  await write(2);
  truncateSync(path);
  vi.advanceTimersByTime(1000);
  await vi.waitFor(() => expect(files()).toEqual([linesOf(1), linesOf(2)]), 30_000);
});

test("a truncation with no copy to be found is logged, and the file starts with a whole line", async () => {
  const { path, write, warnings } = await rig();
  await write(1);
  truncateSync(path);
  await write(2);
  expect([readFileSync(path, "utf8"), warnings]).toEqual([linesOf(2), [expect.stringContaining("may be lost")]]);
});
