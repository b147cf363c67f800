import { resolve } from "node:path";
import { ConfigDocument } from "../../src/config/document.js";
import { validate } from "../../src/config/faults.js";
import { type FixSettings, fixSettings } from "../../src/config/fix.js";
import { same } from "../../src/definition/same.js";
import { InputError } from "../../src/errors.js";
import { isRecord } from "../../src/market/json-message.js";
import { openBytes } from "../files/bytes.js";
import { readTextFile } from "../files/text.js";
import { isFixLog } from "../fix/log.js";
import type { LoadedConfig } from "./config-file.js";

/**
 * The `fix` settings by which to replay a log: those of the source that names the file, or else those that all of the
 * config's FIX sources share. Nothing else of the sources is read, so their secrets need not be set.
 */
export async function fixSettingsForReplay(
  configFile: string,
  loaded: LoadedConfig,
  path: string,
): Promise<FixSettings | undefined> {
  if (!(await isFixLog(await openBytes(path)))) return undefined;
  const document = new ConfigDocument(await readTextFile(configFile), configFile, process.env);
  const { fills } = document.value();
  const sources = (Array.isArray(fills) ? fills : []).flatMap((source: unknown, index) =>
    isRecord(source) && (source.format === "fix" || source.fix !== undefined) ? [{ source, index }] : [],
  );
  const own = sources.filter(
    ({ source }) => typeof source.path === "string" && resolve(loaded.resolve(source.path)) === resolve(path),
  );
  const choices = (own.length > 0 ? own : sources).map(({ source, index }) => {
    const { data, faults } = validate(fixSettings, source.fix ?? {});
    const place = ["fills", index, "fix"];
    const all = [
      ...document.faults.filter((fault) => place.every((key, i) => fault.path[i] === key)),
      ...faults.map((fault) => ({ ...fault, path: [...place, ...fault.path] })),
    ];
    if (all.length > 0) throw new InputError(document.describe(all).join("\n"));
    return data;
  });
  if (choices.every((choice) => same(choice, choices[0]))) return choices[0];
  throw new InputError(`its FIX sources differ in their fix settings; add a file source with those for ${path}`, {
    file: configFile,
  });
}
