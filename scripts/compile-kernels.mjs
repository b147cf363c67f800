// Compiles the AssemblyScript kernels into a module that holds their bytes, as src/math may read no file.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCES = fileURLToPath(new URL("../src/math/kernels/assembly", import.meta.url));
const OUTPUT = join(SOURCES, "../binary.generated.ts");
// Relaxed SIMD stays off, as its results differ between processors.
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--initialMemory", "1"];
// It warns of vectors that cross to JavaScript, also where they only pass between two of the kernels' files.
FLAGS.push("--disableWarning", "112");

const hash = createHash("sha256").update(readFileSync(fileURLToPath(import.meta.url)));
hash.update(createRequire(import.meta.url)("assemblyscript/package.json").version);
for (const name of readdirSync(SOURCES).sort()) hash.update(readFileSync(join(SOURCES, name)));
const heading = `// Written by scripts/compile-kernels.mjs from sources with the hash ${hash.digest("hex")}.\n`;

if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, "utf8").startsWith(heading)) {
  const { main } = await import("assemblyscript/asc");
  const { error } = await main(["index.ts", "--baseDir", SOURCES, "--outFile", "kernels.wasm", ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, bytes) =>
      writeFileSync(OUTPUT, `${heading}export const BINARY: Uint8Array = new Uint8Array([${bytes}]);\n`),
  });
  if (error) throw error;
}
