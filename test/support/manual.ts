import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");
export const PAGES = [
  "README.md",
  "examples/README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((path) => path.endsWith(".md"));

export const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

/** The code samples of a page, or of the section whose heading starts so. */
export function samplesIn(page, language, heading = "") {
  const text = heading
    ? textOf(page)
        .split(/^## /m)
        .find((section) => section.startsWith(heading))
    : textOf(page);
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}

/** The arguments of each `tailwatch` command in a shell sample. */
export function commandsIn(sample) {
  const lines = sample.replace(/\$\([^)]*\)| #.*/g, "").matchAll(/^(?:npx )?tailwatch (.*)$/gm);
  return [...lines].map(([, line]) => line.replace(/[[\]]/g, "").trim().split(/\s+/));
}
