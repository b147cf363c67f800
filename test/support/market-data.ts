import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const root = resolve(process.env.TAILWATCH_TEST_DATA ?? join(import.meta.dirname, "../../../shared"));

function existing(...parts) {
  const path = join(root, ...parts);
  if (!existsSync(path)) {
    throw new Error(`${path} is missing: set TAILWATCH_TEST_DATA to the folder that holds data/ and reference/`);
  }
  return path;
}

/** The path of a market data file, which may not be redistributed and so is read in place. */
export const dataPath = (name) => existing("data", name);

/** Peers' results. */
export const referenceValues = (name) => JSON.parse(readFileSync(existing("reference", name), "utf8"));
