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

/** The samples' models that simulate paths. `plain`, `treated`, `main` and `egarch` are `historical` or `fhs`. */
const ON_PATHS = new Set([
  ...["fhs", "historical", "vhs", "naive", "copula", "orthogonal-evt"],
  ...["plain", "treated", "main", "egarch"],
]);
/** The figures, and the backtests' scores of them. */
const FROM_PATHS = new Set(["var", "es", "diversification", "fz0", "tick"]);

/**
 * The samples' figures from paths of several bars were wrong: they held a gain that came from centring log returns, and
 * the chance drift of the first bar, and `vhs` drew new paths on every bar. All else in those events must still match.
 */
function withoutCorrected(item) {
  if (!ON_PATHS.has(item?.model) || item.horizon === undefined || item.horizon === "1") return item;
  return JSON.parse(JSON.stringify(item), (key, value) => (FROM_PATHS.has(key) ? undefined : value));
}

/** Numbers may differ in their last digits, as between versions of Node.js. A new field is no difference. */
export function expectSameEvents(actual, expected) {
  const nearly = (_, value) =>
    typeof value === "number" ? expect.closeTo(value, 6 - Math.ceil(Math.log10(1 + Math.abs(value)))) : value;
  expect(expected.length).toBeGreaterThan(0);
  expect(JSON.parse(JSON.stringify(actual))).toMatchObject(
    JSON.parse(JSON.stringify(expected.map(withoutCorrected)), nearly),
  );
}
