import { readFile, writeFile } from "node:fs/promises";
import { Command } from "commander";
import { InputError, messageOf } from "../../src/errors.js";
import { examplePath } from "../input/examples.js";
import { printLine } from "../output/print.js";

export function initCommand(): Command {
  return new Command("init")
    .description("write a commented starter config")
    .argument("[file]", "where to write it", "tailwatch.yaml")
    .action(init);
}

async function init(file: string): Promise<void> {
  const starter = await readFile(examplePath("starter.yaml"));
  await writeFile(file, starter, { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(error.code === "EEXIST" ? "already exists, and was left as it is" : messageOf(error), {
      file,
    });
  });
  printLine(`Wrote ${file}. Edit it, then try: tailwatch check ${file}`);
}
