// A build is reached through its command alone, so that its layout does not matter.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const INPUTS = fileURLToPath(new URL("../../.cache/compare-release", import.meta.url));

/** Outside the checkout, so that several worktrees share it. */
const CACHE = join(tmpdir(), "tailwatch-compare-release");

function digestOf(parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex").slice(0, 16);
}

/** Undefined if the checkout is not built. It is known by what was built, which its commit need not be. */
export function openBuild(checkout) {
  const [dist, command] = [resolve(checkout, "dist"), resolve(checkout, "dist/cli/main.js")];
  if (!existsSync(command)) return undefined;
  const built = readdirSync(dist, { recursive: true }).map((name) => join(dist, name));
  const files = [...built.filter((path) => statSync(path).isFile()).sort(), resolve(checkout, "package-lock.json")];
  return { command, digest: digestOf([process.version, ...files.map((path) => readFileSync(path))]) };
}

/** Leaves the case in a folder of its own, where a difference can be looked into afterwards. */
export function writeInputs(name, { config, prices, fills, files = {} }) {
  const contents = { ...files, "config.yaml": JSON.stringify(config, null, 2), "prices.csv": prices };
  const args = ["replay", "config.yaml", "prices.csv"];
  if (fills) {
    contents["fills.jsonl"] = fills.map((fill) => `${JSON.stringify(fill)}\n`).join("");
    args.push("--fills", "fills.jsonl");
  }
  const folder = join(INPUTS, name);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(contents)) writeFileSync(join(folder, file), text);
  return { folder, args, digest: digestOf([...args, ...Object.entries(contents).flat()]) };
}

/** The bytes of the event file and its path, or else a `failure`. */
export function replay(build, { folder, args, digest }, { isCached = false } = {}) {
  const path = isCached ? join(CACHE, `${build.digest}-${digest}.jsonl`) : join(folder, "events.jsonl");
  if (!isCached || !existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    // Only a whole file gets its name, so an interrupted run is never taken from the cache.
    const partial = `${path}.${process.pid}`;
    const { status, signal, error, stderr } = spawnSync(
      process.execPath,
      [build.command, ...args, "--events", partial],
      {
        cwd: folder,
        encoding: "utf8",
        stdio: ["ignore", "ignore", "pipe"],
      },
    );
    if (status !== 0) {
      rmSync(partial, { force: true });
      return { failure: `${build.command} ended with ${error ?? signal ?? status}:\n${stderr}` };
    }
    renameSync(partial, path);
  }
  return { path, events: readFileSync(path) };
}
