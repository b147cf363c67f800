import type { FileFormat } from "../../src/config/connectors.js";
import { requireAgreement } from "./overlaps.js";
import { openPriceFile, type PriceFile } from "./prices.js";

/** A path, or a path with the keys in which its format differs from the shared one. */
type PriceFileEntry = string | (FileFormat & { readonly path: string });

/** Opens files that are to be read as one series of prices, and refuses them if they disagree where they overlap. */
export async function openPriceFiles(entries: readonly PriceFileEntry[], shared: FileFormat): Promise<PriceFile[]> {
  const files: PriceFile[] = [];
  for (const entry of entries) {
    const { path, ...own } = typeof entry === "string" ? { path: entry } : entry;
    files.push(await openPriceFile(path, { ...shared, ...own }));
  }
  await requireAgreement(files);
  return files;
}
