// Results go to standard output as Markdown, and progress to standard error.
import { InvalidArgumentError } from "commander";
import { InputError } from "../../dist/src/index.js";
import { cpuMs } from "./replay.mjs";

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`${title}\n`, line(header), `${"|---".repeat(header.length)}|`, ...rows.map(line), ""].join("\n"));
}

export function printRemarks(remarks) {
  if (remarks.length > 0) console.log(`${remarks.map((remark) => `- ${remark}`).join("\n")}\n`);
}

export function progress(done) {
  console.error(`${done}: ${(cpuMs() / 1000).toFixed(0)} s of CPU so far`);
}

export const fixed = (value, digits) => (Number.isFinite(value) ? value.toFixed(digits) : "none");
export const percent = (share, digits = 1) => `${fixed(100 * share, digits)}%`;

/** Ours, and then the published figure in brackets. */
export const beside = (ours, published) => (published === undefined ? `${ours}` : `${ours} (${published})`);

export function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number from 1.");
  return Number(text);
}

/** Bad usage and missing data exit with 2, as in the product's commands. */
export async function runCommand(command) {
  try {
    await command.exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2)).parseAsync();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
