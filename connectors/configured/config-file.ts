import { dirname, isAbsolute, join } from "node:path";
import { ConfigDocument } from "../../src/config/document.js";
import type { Fault } from "../../src/config/faults.js";
import { loadSettings, type Settings } from "../../src/config/load.js";
import { InputError } from "../../src/errors.js";
import { notesOn, openPositionFile } from "../files/positions.js";
import { formatOfPositions } from "../files/shared-format.js";
import { readTextFile } from "../files/text.js";

export interface LoadedConfig extends Settings {
  /** Paths in a config are relative to the config. */
  resolve(path: string): string;
  /** What was guessed or passed over in files of positions. The warnings have it too. */
  readonly positionNotes?: readonly string[];
}

/** @param inspect Finds further faults, to be reported with the config's own. */
export async function loadConfig(
  file: string,
  ignoredKeys: readonly string[] = [],
  inspect?: (loaded: LoadedConfig) => Promise<Fault[]>,
): Promise<LoadedConfig> {
  const resolve = (path: string): string => besideConfig(file, path);
  const document = new ConfigDocument(await readTextFile(file), file, process.env, ignoredKeys);
  const positionNotes: string[] = [];
  const settings = await loadSettings(
    document,
    async (path, format) => {
      const read = await openPositionFile(resolve(path), formatOfPositions(format));
      const notes = notesOn(read);
      for (const note of notes) positionNotes.push(`${path}: ${note}`);
      return { positions: read.positions, notes };
    },
    inspect && ((part) => inspect({ ...part, resolve })),
  );
  return { ...settings, resolve, positionNotes };
}

/** Reads nothing else, so that no secret need be set and a fault elsewhere in the config is no obstacle. */
export async function stateFolderOf(file: string): Promise<string> {
  const { state } = new ConfigDocument(await readTextFile(file), file, process.env).value();
  if (typeof state !== "string") throw new InputError("state: the config names no folder for it", { file });
  return besideConfig(file, state);
}

function besideConfig(file: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(file), path);
}
