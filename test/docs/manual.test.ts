import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { parse, stringify } from "yaml";
import { createProgram } from "../../cli/program.js";
import { ROUTES } from "../../connectors/http/routes.js";
import { readSettings } from "../../connectors/index.js";
import { configSchema } from "../../src/config/schema.js";
import { commandsIn, PAGES, ROOT, samplesIn, textOf } from "../support/manual.js";
import { scratchFolder } from "../support/scratch.js";

const { scripts } = JSON.parse(textOf("package.json"));

/** What a sample of a few keys takes for granted. */
const REST_OF_CONFIG = {
  bar: "5m",
  portfolios: { tech: { parent: "firm", positions: { AAPL: 1, QQQ: 1, SPY: 1 } }, firm: {} },
  stress: { crash: { shocks: { SPY: -0.2 } } },
};

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(PAGES)("%s", (page) => {
  test("its links, paths and scripts exist", () => {
    const text = textOf(page);
    const links = [...text.matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    const paths = [...text.matchAll(/`((?:cli|connectors|deploy|grafana|scripts|src|surface|test)\/[\w./-]*)`/g)];
    const runs = [...text.matchAll(/npm run ([\w:-]+)/g)];
    const missing = [
      ...links,
      ...paths.filter(([, path]) => !existsSync(join(ROOT, path))),
      ...runs.filter(([, name]) => !scripts[name]),
    ];
    expect(missing.map(([mention]) => mention)).toEqual([]);
  });

  test.for(samplesIn(page, "yaml"))("its config %# is valid", async (sample) => {
    const folder = scratchFolder();
    folder.write("book.csv", "symbol,quantity\nMSFT,10\n");
    folder.write("positions.xlsx", "symbol,quantity\nMSFT,10\n");
    for (const [, name] of sample.matchAll(/\$\{(\w+)\}/g))
      vi.stubEnv(name, name.endsWith("URL") ? "http://127.0.0.1/" : `whsec_${btoa(name.padEnd(33, "x"))}`);
    const own = parse(sample);
    const config = own.bar ? own : { ...REST_OF_CONFIG, ...own };
    await expect(readSettings(folder.write("sample.yaml", stringify(config)))).resolves.toBeDefined();
  });

  test.for(
    samplesIn(page, "sh")
      .flatMap(commandsIn)
      .map((args) => args.join(" ")),
  )("tailwatch %s is good usage", async (line) => {
    const [program, act] = [createProgram(), vi.fn()];
    for (const command of program.commands) command.action(act);
    await program.parseAsync(line.split(" "), { from: "user" });
    expect(act).toHaveBeenCalledOnce();
  });
});

test("the manual names every page, top-level key, command, route and metric", () => {
  const absent = (names, page) => names.filter((name) => !textOf(page).includes(name));
  const metrics = [...textOf("surface/metrics.txt").matchAll(/^tailwatch_(\w+)/gm)].map(([, name]) => `\`${name}\``);
  expect([
    ...absent(PAGES.slice(1), "README.md"),
    ...absent(
      Object.keys(configSchema.shape).map((key) => `\`${key}\``),
      "docs/configuration.md",
    ),
    ...absent(
      createProgram().commands.map((command) => `\`${command.name()} `),
      "docs/configuration.md",
    ),
    ...absent(
      ROUTES.map(({ path }) => path.split("/").at(-1)),
      "docs/api.md",
    ),
    ...absent(metrics, "docs/metrics.md"),
  ]).toEqual([]);
});
