import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { workbook } from "../connectors/files/samples.js";
import { eventually, examplePath } from "../support/cli.js";
import { startFeed } from "../support/feed.js";
import { ROOT, samplesIn, textOf } from "../support/manual.js";

const [OLDEST, LTS] = ["20", "26"];
const home = mkdtempSync(join(tmpdir(), "tailwatch-package-"));
const { devDependencies } = JSON.parse(textOf("package.json"));
/** Nothing of the checkout may be found through what `npm run` has set. */
const outside = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_PATH|VITEST)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

function shellIn(name, ...path) {
  const cwd = join(home, name);
  mkdirSync(cwd, { recursive: true });
  const options = { cwd, env: { ...outside, PATH: [...path, outside.PATH].join(delimiter) }, maxBuffer: 1 << 26 };
  const run = async (script) => (await promisify(execFile)("bash", ["-ec", script], options)).stdout;
  return { cwd, options, run, write: (file, contents) => writeFileSync(join(cwd, file), contents) };
}

const INSTALL = "npm install --prefer-offline --no-audit --no-fund";
const nodeFolder = (version) => join(home, `node-${version}/node_modules/node/bin`);
const INSTALLS = [
  ["tarball", OLDEST],
  ["tarball", LTS],
  ["global", LTS],
  ["git", OLDEST],
];

function shellOf(way, version) {
  const name = `${way}-${version}`;
  return shellIn(name, nodeFolder(version), join(home, name, "bin"), join(home, name, "node_modules/.bin"));
}

// Side by side, as the installs take most of the suite's time.
beforeAll(async () => {
  const packing = shellIn("packed");
  const [packed] = await Promise.all([
    // From a copy, as packing builds, and other suites may be running on the checkout's build.
    packing.run(`git -C "${ROOT}" ls-files -z --cached --others --exclude-standard |
      tar -C "${ROOT}" --null --ignore-failed-read -T - -cf - | tar -xf -
      ln -s "${join(ROOT, "node_modules")}" . && npm pack --silent`),
    ...[OLDEST, LTS].map((version) => shellIn(`node-${version}`).run(`npm init -y && ${INSTALL} node@${version}`)),
  ]);
  const tarball = join(packing.cwd, packed.trim());
  const commands = {
    tarball: `npm init -y && ${INSTALL} "${tarball}"`,
    global: `${INSTALL} --global --prefix . "${tarball}"`,
    git: `npm init -y && ${INSTALL} "git+file://${ROOT}"`,
  };
  await Promise.all(
    INSTALLS.map(async ([way, version]) => {
      const { run } = shellOf(way, version);
      expect(await run("node --version")).toMatch(`v${version}.`);
      await run(commands[way]);
    }),
  );
}, 600_000);
afterAll(() => rmSync(home, { recursive: true, force: true }));

describe.each(INSTALLS)("a %s install on Node.js %s", (way, version) => {
  const { cwd, options, run, write } = shellOf(way, version);

  /** Starts a command, waits until it has printed the text, and returns a reader of its routes. */
  async function served(args, text) {
    const child = spawn("tailwatch", args, options);
    onTestFinished(() => child.kill("SIGKILL"));
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    await eventually(() => expect(output).toContain(text));
    const read = async (path) => (await fetch(new URL(path, /http:\/\/127[\d.:]+/.exec(output)[0]))).text();
    return Object.assign(read, { child, printed: (more) => eventually(() => expect(output).toContain(more)) });
  }

  test("the demo refits in its threads, breaches a limit and serves the console", async () => {
    const read = await served(["demo", "--simulated", "--speed", "100", "--port", "0"], "BREACH");
    expect(await read("/metrics")).toMatch(/^tailwatch_model_fit_timestamp_seconds\{/m);
    expect(await read("/")).toContain("console.js");
    expect(await read("/console.js")).toContain("Connection lost");
  });

  test("a reload reads the config in its thread", async () => {
    const config = `bar: 1s\nserver: { port: 0 }\nsources: [{ type: websocket, url: "${(await startFeed()).source.url}" }]\n`;
    write("reloaded.yaml", `${config}portfolios: { book: {} }`);
    const { child, printed } = await served(["run", "reloaded.yaml"], "Listening");
    write("reloaded.yaml", `${config}portfolios: { book: { parent: nobody } }`);
    child.kill("SIGHUP");
    await printed("there is no portfolio nobody");
  });

  test("the guide leads from a spreadsheet to a report", async () => {
    const rows = readFileSync(examplePath("ecb-2010-2014.csv"), "utf8").trim().split("\n");
    write("prices.xlsx", workbook({ Prices: rows.map((row) => row.split(",").map((cell) => Number(cell) || cell)) }));
    write(
      "positions.xlsx",
      workbook({
        Book: [
          ["symbol", "quantity"],
          ["USD", 1e6],
          ["GBP", -5e5],
        ],
      }),
    );
    const guide = (language) => samplesIn("docs/guides.md", language, "From a spreadsheet");
    write("desk.yaml", guide("yaml")[0]);
    expect(await run(guide("sh").join(""))).toContain("Kupiec");
    const outcomes = rows.length - 2 - 500;
    expect(readFileSync(join(cwd, "report.html"), "utf8")).toContain(`"observations":${outcomes},`);
  });

  test("a store is made, and read again", async () => {
    write(
      "kept.yaml",
      `{ bar: 1d, portfolios: { book: { positions: { USD: 1 } } }, state: state, server: { port: 0 },
      sources: [{ type: file, path: "${examplePath("ecb-2010-2014.csv")}" }] }`,
    );
    const read = await served(["run", "kept.yaml"], "Listening on");
    await eventually(async () => expect(await read("/api/v1/risk")).toContain('"date":"2014-12-31"'));
    const events = (await run("tailwatch journal kept.yaml"))
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    // What is said of the feed depends on how long the file took to read.
    const figures = events.filter(({ type, provisional }) => type === "risk" && !provisional);
    expect(figures.at(-1)).toMatchObject({ date: "2014-12-31", status: "ok" });
  });

  if (way === "global") return;

  test("the manual's programs compile strictly, and give the figures of the command", async () => {
    await run(`${INSTALL} rxjs@7 "typescript@${devDependencies.typescript}" @types/node@${version}`);
    copyFileSync(examplePath("ecb-2010-2014.csv"), join(cwd, "ecb-2010-2014.csv"));
    write("engine.mts", samplesIn("docs/library.md", "ts")[0]);
    write("filter.mts", samplesIn("docs/guides.md", "ts")[0]);
    const prices = readFileSync(examplePath("ecb-2010-2014.csv"), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => Number(row.split(",").at(-1)));
    const returns = prices.slice(1).map((price, t) => Math.log(price / prices[t]));
    write(
      "use.mts",
      `import { of } from "rxjs"; import { valueAtRisk } from "./filter.mjs";
      valueAtRisk([${returns}], of(100, 100, 95)).subscribe((figure) => console.log(figure));`,
    );
    await run("tsc --strict --module nodenext --target es2023 --types node engine.mts use.mts");

    const command = JSON.parse(await run("tailwatch risk ecb-2010-2014.csv --positions USD=1000000 --json"));
    const figure = JSON.parse(await run("node engine.mjs"));
    expect(figure).toMatchObject({ date: "2014-12-31", status: "ok", value: command.value });
    // The command fits once, on the last window; the engine's last refit is older.
    expect(figure.var / command.var).toBeCloseTo(1, 0);
    const [calm, shaken] = (await run("node use.mjs")).trim().split("\n").map(Number);
    expect(calm).toBeGreaterThan(5000);
    expect(shaken).toBeGreaterThan(2 * calm);
  });
});

test("a store that was written under the current LTS opens under the oldest Node.js", async () => {
  const config = join(shellIn("moved").cwd, "moved.yaml");
  writeFileSync(
    config,
    `{ bar: 1d, portfolios: { book: { positions: { USD: 1 } } }, state: state, server: { port: 0 },
    sources: [{ type: file, path: "${examplePath("ecb-2010-2014.csv")}" }] }`,
  );
  const latestFigures = async (version) => {
    const monitor = spawn("tailwatch", ["run", config], shellOf("tarball", version).options);
    onTestFinished(() => monitor.kill("SIGKILL"));
    let printed = "";
    for (const stream of [monitor.stdout, monitor.stderr]) stream.on("data", (chunk) => (printed += chunk));
    const figures = await eventually(async () => {
      const answer = await (await fetch(`${/Listening on (http:[^\s"]+)/.exec(printed)[1]}/api/v1/risk`)).json();
      expect(answer.figures).toMatchObject([{ date: "2014-12-31" }]);
      return answer.figures.map(({ value, var: valueAtRisk, es, varHigh }) => [value, valueAtRisk, es, varHigh]);
    });
    monitor.kill();
    expect(await once(monitor, "exit")).toEqual([0, null]);
    return figures;
  };
  const written = await latestFigures(LTS);
  const journal = await shellOf("tarball", OLDEST).run(`tailwatch journal "${config}"`);
  expect(JSON.parse(journal.trim().split("\n").at(-1))).toMatchObject({ date: "2014-12-31", status: "ok" });
  expect(await latestFigures(OLDEST)).toEqual(written);
});
