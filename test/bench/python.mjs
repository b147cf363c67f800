import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const PEERS = fileURLToPath(new URL("peers", import.meta.url));
const ENVIRONMENT = fileURLToPath(new URL("../../.cache/bench-venv", import.meta.url));
const PYTHON = join(ENVIRONMENT, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

/** Starts a script of `peers/`. `call(name, arguments)` runs one of its functions, and resolves to `{ ms, answer }`. */
export function startPython(script) {
  // One thread, on the kernel that OpenBLAS itself picks for this processor.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const child = spawn(PYTHON, ["-B", join(PEERS, script)], {
    env: { ...inherited, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", VECLIB_MAXIMUM_THREADS: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async call(name, args) {
      child.stdin.write(`${JSON.stringify({ name, args }, packArray)}\n`);
      const { value, done } = await replies.next();
      if (done) throw new Error(`${script} ended during ${name}`);
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}

function packArray(_, value) {
  return value instanceof Float64Array
    ? { float64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") }
    : value;
}

export function installPeers() {
  const [wanted, installed] = [PEERS, ENVIRONMENT].map((folder) => join(folder, "requirements.txt"));
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(wanted))) return;
  console.error(`Installing the Python peers into ${ENVIRONMENT}`);
  const toStandardError = { stdio: ["ignore", 2, 2] };
  execFileSync("python3", ["-m", "venv", ENVIRONMENT], toStandardError);
  execFileSync(PYTHON, ["-m", "pip", "install", "--quiet", "--requirement", wanted], toStandardError);
  copyFileSync(wanted, installed);
}
