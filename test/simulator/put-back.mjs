// npm run simulate:faults: puts known faults back into a copy of the build, one at a time, and fails unless each is caught.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { KNOWN_FAULTS } from "./known-faults.mjs";
import { Pool, seedsFrom } from "./pool.mjs";
import { describeFailure } from "./report.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SEEDS = seedsFrom(1, 500);

function patch(dist, [file, sound, faulty]) {
  const parts = readFileSync(join(dist, file), "utf8").split(sound);
  if (parts.length !== 2)
    throw new Error(`${file} should hold this once, and has it ${parts.length - 1} times: ${sound}`);
  writeFileSync(join(dist, file), parts.join(faulty));
}

/** The first seed that fails one of the checks that the fault is meant to. */
async function firstCatch({ patches, under, checks }) {
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-fault-"));
  const dist = join(folder, "dist");
  const isCatch = ({ failure }) => checks.includes(failure?.check);
  try {
    for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    for (const change of patches) patch(dist, change);
    const pool = new Pool(dist);
    const results = await pool.try(SEEDS, { only: under, isEnough: isCatch }).finally(() => pool.close());
    return results.find(isCatch);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const wanted = process.argv.slice(2);
const unknown = wanted.filter((name) => !(name in KNOWN_FAULTS));
if (unknown.length > 0) throw new Error(`The faults are ${Object.keys(KNOWN_FAULTS).join(", ")}, and not ${unknown}`);

const sound = new Pool();
for (const name of wanted.length > 0 ? wanted : Object.keys(KNOWN_FAULTS)) {
  const fault = KNOWN_FAULTS[name];
  console.log(`${name}: ${fault.description}`);
  const caught = await firstCatch(fault);
  // A seed that fails anyway has caught nothing.
  const [control] = caught ? await sound.try([caught.seed], { only: fault.under }) : [];
  if (!caught) console.log("  NOT CAUGHT");
  else if (control.failure) console.log(`  NOT CAUGHT: seed ${caught.seed} also fails without the fault`);
  else console.log(`  Seed ${caught.seed} fails ${describeFailure(caught.failure).split("\n")[0]}`);
  if (!caught || control.failure) process.exitCode = 1;
}
await sound.close();
