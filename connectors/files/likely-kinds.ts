import type { FileFormat } from "../../src/config/connectors.js";
import { isFixLog } from "../fix/log.js";
import { openBytes } from "./bytes.js";
import { mayReadAsAnotherKind } from "./damaged-file.js";
import { FILE_KINDS, type FileKind, kindOfTable } from "./kinds.js";
import { partsNamed } from "./table/several/choice.js";
import { openParts, openTable } from "./table/table.js";

/** A statement's dated tables of cash pass for prices, so those come late. */
const ORDER: readonly FileKind[] = ["positions", "fills", "forecasts", "prices"];

/** The kinds as which a file is worth reading, the likeliest first. */
export async function likelyKinds(path: string, format: FileFormat): Promise<readonly FileKind[]> {
  if (await isFixLog(await openBytes(path))) return ["fills"];
  try {
    const parts = (await openParts(path, format)) ?? [];
    const named = partsNamed(parts, format.table);
    const held = ORDER.filter((kind) => (named.length > 0 ? named : parts).some((part) => part.kind === kind));
    if (parts.length > 0) return held.length > 0 ? held.slice(0, 1) : FILE_KINDS;
    const { header, sample } = await openTable(path, format, "prices");
    const kind = kindOfTable(header, sample);
    return kind ? [kind] : ["prices", "positions"];
  } catch (error) {
    if (!mayReadAsAnotherKind(error)) throw error;
    return FILE_KINDS;
  }
}
