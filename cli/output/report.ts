import { mkdir, open, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { Option } from "commander";
import { reportPage } from "../../connectors/console/page.js";
import type { ReportData } from "../../connectors/console/report-data.js";
import { InputError, messageOf } from "../../src/errors.js";

export function reportOption(): Option {
  return new Option("--report <file>", "write the charts and tests as one HTML file");
}

/** Tries the file at once, so that a long run does not end in a path that cannot be written. */
export async function reportWriter(file: string): Promise<(data: ReportData) => Promise<void>> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await (await open(file, "a")).close();
  } catch (error) {
    throw new InputError(`cannot be opened for writing: ${messageOf(error)}`, { file });
  }
  return (data) => writeFile(file, reportPage(data));
}

export function refuseToOverwrite(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): void {
  const taken = new Set(inputs.flatMap((input) => (input === undefined ? [] : [resolve(input)])));
  for (const file of outputs) {
    if (file === undefined) continue;
    if (taken.has(resolve(file)))
      throw new InputError("is an input or another output, and would be overwritten", { file });
    taken.add(resolve(file));
  }
}
