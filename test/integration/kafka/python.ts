import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runTool } from "./java.js";

const REQUIREMENTS = join(import.meta.dirname, "requirements.txt");
const NEED = "Python 3.11 or later, with venv";

/** Runs a script beside the pinned packages, which are installed once for each version of their list. */
export async function runPython(...args) {
  const version = createHash("sha256").update(readFileSync(REQUIREMENTS)).digest("hex").slice(0, 12);
  const venv = join(import.meta.dirname, "../../../.cache", `python-${version}`);
  const [python, complete] = [join(venv, "bin/python"), join(venv, "complete")];
  if (!existsSync(complete)) {
    await runTool("python3", ["-m", "venv", "--clear", venv], NEED);
    await runTool(python, ["-m", "pip", "install", "--quiet", "--no-deps", "--no-compile", "-r", REQUIREMENTS], NEED);
    writeFileSync(complete, "");
  }
  return (await runTool(python, args, NEED)).stdout;
}
