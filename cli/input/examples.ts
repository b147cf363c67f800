import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The path of a file that ships in the package's `examples` folder. */
export function examplePath(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("tailwatch/package.json")), "examples", name);
}
