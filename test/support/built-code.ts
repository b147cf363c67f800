import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");

/** Sends the tests' imports of the product to `dist`. Node.js loads and runs that much faster than Vitest does the source. */
export const builtCode = {
  name: "built-code",
  enforce: "pre",
  resolveId(id, importer) {
    if (!importer || !id.startsWith(".")) return undefined;
    const path = relative(ROOT, resolve(dirname(importer), id));
    const built = join(ROOT, "dist", path);
    return /^(src|connectors|cli)[\\/].*\.js$/.test(path) && existsSync(built) ? built : undefined;
  },
};
