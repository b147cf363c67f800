import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { stringify } from "yaml";

const MAIN = join(import.meta.dirname, "../../dist/cli/main.js");

export const examplePath = (name) => join(import.meta.dirname, "../../examples", name);

/** Runs the built command to its end. */
export function tailwatch(args, options = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [MAIN, ...args.map(String)],
      { maxBuffer: 1 << 28, ...options },
      (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export async function tailwatchJson(args) {
  const { code, stdout, stderr } = await tailwatch([...args, "--json"]);
  if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Starts the built command, and ends it with the test. */
export function startTailwatch(args, { fileSizeLimitKb, ...options } = {}) {
  const limited = fileSizeLimitKb ? ["bash", "-c", `ulimit -f ${fileSizeLimitKb} && exec "$@"`, "-"] : [];
  const [command, ...rest] = [...limited, process.execPath, MAIN, ...args.map(String)];
  const child = spawn(command, rest, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (chunk) => {
      output[name] += chunk;
    });
  }
  const exit = once(child, "close").then(([code]) => code);
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return exit;
  };
  onTestFinished(() => stop("SIGKILL"));
  const printed = (pattern) =>
    eventually(() => {
      const match = pattern.exec(output.stdout + output.stderr);
      if (!match) throw new Error(`Not printed: ${pattern}\n${output.stdout}${output.stderr}`);
      return match;
    });
  return { child, output, exit, stop, printed };
}

/** `tailwatch run` on a free port, once it is listening. */
export async function startMonitor(folder, config, { flags = [], ...options } = {}) {
  const file = folder.write("tailwatch.yaml", stringify({ ...config, server: { port: 0, ...config.server } }));
  const monitor = startTailwatch(["run", file, ...flags], options);
  const [, url] = await monitor.printed(/Listening on (https?:[^\s"]+)/);
  const metrics = async () => (await fetch(`${url}/metrics`)).text();
  /** The value of the one series whose name and labels start so. */
  const metric = async (start) => {
    const line = (await metrics())
      .split("\n")
      .find((text) => text.startsWith(start) && /^[ {,}]/.test(text.slice(start.length)));
    return line === undefined ? undefined : Number(line.split(" ").at(-1));
  };
  return { ...monitor, file, url, metrics, metric };
}

export const eventually = (check, timeout = 45_000) => vi.waitFor(check, { timeout, interval: 50 });

/** The whole lines so far. */
export function readJsonLines(path) {
  const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n") : [];
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

/** Replays files under a config, and returns the summary and the events. */
export async function replay(folder, config, files, flags = []) {
  const events = folder.path("replayed.jsonl");
  const summary = await tailwatchJson([
    "replay",
    folder.write("replay.yaml", stringify(config)),
    ...files,
    "--events",
    events,
    ...flags,
  ]);
  return { summary, events: readJsonLines(events) };
}
