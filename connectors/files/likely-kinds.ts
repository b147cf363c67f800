import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import { isFixLog } from "../fix/log.js";
import { openBytes } from "./bytes.js";
import { type FileKind, kindOfTable } from "./kinds.js";
import { openTable } from "./table/table.js";

/** The kinds as which a file is worth reading, the likeliest first. */
export async function likelyKinds(path: string, format: FileFormat): Promise<FileKind[]> {
  if (await isFixLog(await openBytes(path))) return ["fills"];
  try {
    const { header, sample } = await openTable(path, format);
    const kind = kindOfTable(header, sample);
    return kind ? [kind] : ["prices", "positions"];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return ["prices", "positions", "fills", "forecasts"];
  }
}
