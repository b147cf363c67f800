import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder that lasts for one test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return {
    path: (name = "") => join(folder, name),
    write(name, contents) {
      writeFileSync(join(folder, name), contents);
      return join(folder, name);
    },
  };
}
