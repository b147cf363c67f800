import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";

/** A file may import from its own layer and from those after it. */
const LAYERS = [
  "cli",
  "connectors",
  "src/index",
  "src/cluster",
  "src/pipeline",
  "src/config",
  "src/engine",
  "src/limits",
  "src/backtest",
  "src/risk",
  "src/portfolio",
  "src/models",
  "src/market",
  "src/math",
  "src/errors",
];

const layerOf = (path) => LAYERS.findIndex((layer) => new RegExp(`^${layer}[/.]`).test(path.replaceAll(sep, "/")));

const files = ["cli", "connectors", "src"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".ts"))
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

test("the engine and all below it read no clock, no unseeded random number and nothing outside", () => {
  const impure = /Date\.now|new Date\(\)|DateTime\.now|performance\.now|Math\.random|\bprocess\.|"node:/;
  const core = files.filter(({ path }) => layerOf(path) >= LAYERS.indexOf("src/engine"));
  expect(core.filter(({ text }) => impure.test(text)).map(({ path }) => path)).toEqual([]);
});
