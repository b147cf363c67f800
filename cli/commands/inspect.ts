import { Command, Option } from "commander";
import { mayReadAsAnotherKind } from "../../connectors/files/damaged-file.js";
import { FILE_KINDS, type FileKind } from "../../connectors/files/kinds.js";
import { likelyKinds } from "../../connectors/files/likely-kinds.js";
import type { FileFormat } from "../../src/config/connectors.js";
import type { InputError } from "../../src/errors.js";
import { addFileOptions, fileFormatOf } from "../input/file-options.js";
import { inspectFills } from "../inspect/fills.js";
import { inspectForecasts } from "../inspect/forecasts.js";
import type { Inspection, Inspector } from "../inspect/inspection.js";
import { inspectPositions } from "../inspect/positions.js";
import { inspectPrices } from "../inspect/prices.js";
import { printJson, printLine } from "../output/print.js";

const INSPECTORS: Readonly<Record<FileKind, Inspector>> = {
  prices: inspectPrices,
  positions: inspectPositions,
  fills: inspectFills,
  forecasts: inspectForecasts,
};

export function inspectCommand(): Command {
  const command = new Command("inspect")
    .description("show how a file of prices, positions, fills or forecasts is read")
    .argument("<file>", "CSV, TSV, JSON Lines or xlsx, gzipped or not, or Parquet")
    .addOption(new Option("--as <kind>", "what the file holds (default: told from its contents)").choices(FILE_KINDS))
    .option("--json", "print one JSON value");
  return addFileOptions(command).action(inspect);
}

async function inspect(path: string, options: { as?: FileKind; json?: boolean }): Promise<void> {
  const format = fileFormatOf(options);
  const kinds = options.as ? [options.as] : await likelyKinds(path, format);
  const { kind, report, print } = await firstReading(path, format, kinds);
  if (options.json) return printJson({ kind, ...report });
  if (!options.as && kind !== "prices") printLine(`Read as ${kind}; --as names another kind.`);
  print();
}

/** If the file reads as none of the kinds, the fault is that of the likeliest. */
async function firstReading(
  path: string,
  format: FileFormat,
  kinds: readonly FileKind[],
): Promise<Inspection & { kind: FileKind }> {
  const faults: InputError[] = [];
  for (const kind of kinds) {
    try {
      return { kind, ...(await INSPECTORS[kind](path, format)) };
    } catch (error) {
      if (!mayReadAsAnotherKind(error)) throw error;
      faults.push(error);
    }
  }
  throw faults[0];
}
