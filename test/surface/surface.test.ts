// A difference here is a change to what users rely on. If it only adds, accept it with `npm run surface`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { expect, test, vi } from "vitest";
import { stringify } from "yaml";
import { z } from "zod";
import { createProgram } from "../../cli/program.js";
import { openApiDocument } from "../../connectors/http/openapi.js";
import { ROUTES } from "../../connectors/http/routes.js";
import { addClusterMetrics } from "../../connectors/prometheus/cluster-metrics.js";
import { MetricRegistry } from "../../connectors/prometheus/registry.js";
import { addReloadMetrics } from "../../connectors/prometheus/reload-metrics.js";
import { configSchema } from "../../src/config/schema.js";
import { METHODS } from "../../src/risk/methods.js";
import { served } from "../connectors/http/served.js";
import { scratchFolder } from "../support/scratch.js";

const ROOT = join(import.meta.dirname, "../..");
const expectReport = (name, text) => expect(text).toMatchFileSnapshot(join(ROOT, "surface", name));
const asYaml = (value) => stringify(JSON.parse(JSON.stringify(value)), { lineWidth: 0, collectionStyle: "block" });

test.each([
  ["exports", "dist/src/index.d.ts"],
  ["connectors", "dist/connectors/index.d.ts"],
])("the library's %s", async (name, entry) => {
  const folder = scratchFolder();
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, "package.json"),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: join(ROOT, entry),
      newlineKind: "lf",
      compiler: { overrideTsconfig: { files: [entry], compilerOptions: { module: "NodeNext", skipLibCheck: true } } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder.path(),
        reportTempFolder: folder.path("draft"),
        includeForgottenExports: true,
      },
    },
  });
  Extractor.invoke(config, { localBuild: true, messageCallback: (message) => (message.handled = true) });
  const report = /```ts\n(.*)```/s.exec(readFileSync(folder.path(`${name}.api.md`), "utf8"))[1];
  // The config's type is pinned by its JSON Schema.
  const declarations = report
    .replace(/^const configSchema: .*?^\}.*?;$/ms, "")
    .replace(/^\s*\/\/.*\n/gm, "")
    .replace(/\n{3,}/g, "\n\n");
  await expectReport(`${name}.txt`, `${declarations.trim()}\n`);
});

test("the config's keys", async () => {
  const schemaOf = (schema) => z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  const methods = Object.entries(METHODS).map(([name, { choices }]) => [name, schemaOf(choices).properties]);
  await expectReport("config.yaml", asYaml(schemaOf(configSchema)));
  await expectReport("methods.yaml", asYaml(Object.fromEntries(methods)));
});

test("the routes, with the events of the stream", async () => {
  const { info: _, ...document } = openApiDocument(ROUTES);
  await expectReport("openapi.yaml", asYaml(document));
});

test("the commands and their options", async () => {
  const lines = createProgram().commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags, defaultValue }) => `  ${flags}${defaultValue ? ` = ${defaultValue}` : ""}`),
  ]);
  await expectReport("commands.txt", `${lines.join("\n")}\n`);
});

test("the metrics, with their types and labels", async () => {
  // A metric shows its labels only once it has a series: a traffic light needs outcomes, and this monitor has no sink.
  const declarations = vi.spyOn(MetricRegistry.prototype, "series");
  const api = await served({ confidence: 0.9 });
  for (let bar = 0; bar < 30; bar++) await api.tick(100 + (bar % 2) / 10, 50 + (bar % 2) / 10);
  const cluster = new MetricRegistry();
  addClusterMetrics(cluster, { workloads: [{ role: "risk", part: "0", lagMs: 0 }] }, 1);
  addReloadMetrics(cluster, { wasLastSuccessful: true, failures: 0, lastSuccessMs: 0 });
  const text = `${(await api.get("/metrics")).body}\n${await cluster.render()}`;
  const lines = [...text.matchAll(/^# TYPE (tailwatch_(?!nodejs_|process_)\S+) (\w+)$/gm)].map(([, name, type]) => {
    const declared = declarations.mock.calls.find(([other]) => name === `tailwatch_${other}`)?.[2].join();
    const labels = declared ?? new RegExp(`^${name}\\{(.*)\\}`, "m").exec(text)?.[1].replace(/="[^"]*"/g, "");
    return `${name}${labels ? `{${labels}}` : ""} ${type}\n`;
  });
  await expectReport("metrics.txt", lines.sort().join(""));
});
