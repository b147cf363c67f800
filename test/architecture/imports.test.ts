import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** A file may import from its own layer and from those after it. */
const LAYERS = [
  "cli",
  "connectors",
  "src/index",
  "src/library",
  "src/storage",
  "src/cluster",
  "src/pipeline",
  "src/config",
  "src/engine",
  "src/figures",
  "src/definition",
  "src/limits",
  "src/backtest",
  "src/risk",
  "src/portfolio",
  "src/instruments",
  "src/config-values",
  "src/schema",
  "src/models",
  "src/market",
  "src/math",
  "src/wording",
  "src/errors",
];

const layerOf = (path) => LAYERS.findIndex((layer) => new RegExp(`^${layer}[/.]`).test(path.replaceAll(sep, "/")));

const files = ["cli", "connectors", "src"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => {
    const text = readFileSync(path, "utf8");
    return { path, text, imports: [...text.matchAll(/(?:from|import) ?\(?"([^"]+)"/g)].map((match) => match[1]) };
  });

test("every file belongs to a layer", () => {
  expect(files.length).toBeGreaterThan(0);
  expect(files.map(({ path }) => path).filter((path) => layerOf(path) < 0)).toEqual([]);
});

test("imports point one way", () => {
  const upward = files.flatMap(({ path, imports }) =>
    imports
      .filter((target) => target.startsWith(".") && layerOf(join(dirname(path), target)) < layerOf(path))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

/** Each import by the project's own files, with both ends as paths from the root and without their endings. */
const links = files.flatMap(({ path, imports }) => {
  const bare = (file) => file.replaceAll(sep, "/").replace(/\.\w+$/, "");
  return imports
    .filter((target) => target.startsWith("."))
    .map((target) => [path, join(dirname(path), target)].map(bare));
});

test("outside the engine, only its inputs, events and queries are known", () => {
  const door = /^src\/(engine\/(events|inputs|shard|queries\/(queries|reports))|figures\/(status|refit))$/;
  // These few drive an engine. The store's schemas must name every part of its state.
  const drivers = /^src\/(pipeline\/(stepper|ports|recovery\/.*)|cluster\/(follower|stored-state)|library\/operators)$/;
  const reaching = links.filter(
    ([from, to]) =>
      /^src\/(engine|figures)\//.test(to) &&
      !/^src\/(engine|figures|storage)\//.test(from) &&
      !door.test(to) &&
      !(to === "src/engine/engine" && drivers.test(from)),
  );
  expect(links.some(([, to]) => door.test(to))).toBe(true);
  expect(reaching.map((link) => link.join(" imports "))).toEqual([]);
});

test("one file gives a figure its status", () => {
  const judging = files.filter(({ text }) => /status(:|\s=|\s\?\?) [^\n,]*"(warming|stale|incomplete)"/.test(text));
  expect(judging.map(({ path }) => path)).toEqual([join("src", "figures", "status.ts")]);
});

test("only src/instruments imports a kind of instrument, its formula or the table of kinds", () => {
  const ofKinds = links.filter(([, to]) => /^src\/instruments\/(kinds|options)(\/|$)/.test(to));
  expect(ofKinds).toContainEqual(["src/instruments/kinds", "src/instruments/kinds/option"]);
  expect(ofKinds.filter(([from]) => !from.startsWith("src/instruments/"))).toEqual([]);
});

const BROWSER = join("connectors", "console", "browser", sep);

test("only the browser's code imports the browser's code", () => {
  const outside = files.filter(({ path }) => !path.startsWith(BROWSER));
  const reaching = outside.filter(({ path, imports }) =>
    imports.some((target) => /^(preact|uplot)/.test(target) || join(dirname(path), target).startsWith(BROWSER)),
  );
  expect(reaching.map(({ path }) => path)).toEqual([]);
});

test("the browser gets its own code, two libraries and a few helpers, and of the rest only types", async () => {
  const entryPoints = ["console.tsx", "report.tsx"].map((name) => BROWSER + name);
  const { metafile } = await build({ entryPoints, bundle: true, write: false, metafile: true, outdir: "unused" });
  const own = /^(connectors\/console|node_modules\/(preact|uplot))\//;
  expect(
    Object.keys(metafile.inputs)
      .filter((path) => !own.test(path))
      .sort(),
  ).toEqual([
    "src/backtest/alarm-count.ts",
    "src/backtest/test-names.ts",
    "src/errors.ts",
    "src/figures/status.ts",
    "src/limits/alert.ts",
    "src/market/time.ts",
    "src/wording.ts",
  ]);
});

test("the engine and all below it read no clock, no unseeded random number and nothing outside", () => {
  // Biome keeps the globals out, as it can tell them from local names.
  const impure = /Date\.now|new Date\(\)|DateTime\.now|Math\.random|"node:/;
  const core = files.filter(({ path }) => layerOf(path) >= LAYERS.indexOf("src/engine"));
  expect(core.filter(({ text }) => impure.test(text)).map(({ path }) => path)).toEqual([]);
});
