// Bundles the console and the report, each into one script and one style sheet.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

const BROWSER = "connectors/console/browser";

/** Both licences ask to go with every copy, and a report is one. */
const notices = ["preact", "uplot"].map((name) => `${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`);

await build({
  entryPoints: ["console", "report"].flatMap((out) => [
    { in: `${BROWSER}/${out}.tsx`, out },
    { in: `${BROWSER}/styles/${out}.css`, out },
  ]),
  outdir: "dist/bundles",
  bundle: true,
  minify: true,
  target: "es2023",
  // A browser reads CR LF as LF before it checks an inline script against its digest.
  footer: { js: `/*\n${notices.join("\n").replaceAll("\r", "")}*/` },
  logLevel: "warning",
});
