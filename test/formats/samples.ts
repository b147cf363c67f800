import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";

export const samplePath = (name) => join(import.meta.dirname, "samples", `${name}.json.gz`);

/** Every version's sample of one kind, each with the config and the events that it was written with. */
export function samplesOf(kind) {
  const names = readdirSync(join(import.meta.dirname, "samples")).filter((name) => name.startsWith(kind));
  return names.map((name) => JSON.parse(gunzipSync(readFileSync(samplePath(name.split(".")[0])))));
}

/** Numbers may differ in their last digits, as between versions of Node.js. A new field is no difference. */
export function expectSameEvents(actual, expected) {
  const nearly = (_, value) =>
    typeof value === "number" ? expect.closeTo(value, 6 - Math.ceil(Math.log10(1 + Math.abs(value)))) : value;
  expect(expected.length).toBeGreaterThan(0);
  expect(JSON.parse(JSON.stringify(actual))).toMatchObject(JSON.parse(JSON.stringify(expected), nearly));
}
