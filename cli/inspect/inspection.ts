import type { FileFormat } from "../../src/config/connectors.js";

/** How one file is read. */
export interface Inspection {
  /** For `--json`. */
  readonly report: object;
  print(): void;
}

/** @throws InputError if the file cannot be read as this kind. */
export type Inspector = (path: string, format: FileFormat) => Promise<Inspection>;
