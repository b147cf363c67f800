import type { Definition } from "../definition/definition.js";
import { InputError } from "../errors.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import { isRecord } from "../market/json-message.js";
import { doubts, inconsistencies } from "./consistency.js";
import { define, tickRulesOf } from "./define.js";
import type { ConfigDocument } from "./document.js";
import { describePath, type Fault, validate } from "./faults.js";
import { type FiledPositions, filedPositions, type PositionsReader } from "./filed-positions.js";
import { shortenedHorizons } from "./horizons.js";
import { danglingNames } from "./references.js";
import { type Config, type ConfigInput, configSchema } from "./schema.js";
import { soundPart } from "./sound-part.js";
import { changesOfVersion2, withDefaultMethod } from "./versions.js";

/** A config that has been checked. */
export interface Settings {
  /** @internal */
  readonly config: Config;
  /** @internal */
  readonly definition: Definition;
  /** @internal */
  readonly rules: TickRules;
  /**
   * What `version: 2` would change.
   * @internal
   */
  readonly underVersion2: readonly string[];
  /** What is allowed but probably not meant. */
  readonly warnings: readonly string[];
}

/**
 * @param inspect Finds further faults, in the config or in as much of it as is sound.
 * @throws InputError naming every fault, each with its line.
 */
export async function loadSettings(
  document: ConfigDocument,
  readPositions: PositionsReader,
  inspect?: (settings: Settings) => Promise<Fault[]>,
): Promise<Settings> {
  let written = withDefaultMethod(document.value());
  let checked = validate(configSchema, written);
  if (document.retype(checked.faults)) {
    written = withDefaultMethod(document.value());
    checked = validate(configSchema, written);
  }
  const unset = new Set(document.faults.map(({ path }) => `${path}`));
  const isUnset = ({ path }: Fault): boolean => unset.has(`${path}`);
  const ofEntries = [...document.faults, ...checked.faults.filter((fault) => !isUnset(fault))];
  const describe: Describe = (faults) => document.describe(faults);
  const faults = [...ofEntries, ...danglingNames(written)];
  const part = soundPart(written, checked.data, ofEntries);
  if (!part) throw refusal(describe(faults));
  const files = await filedPositions(part.config, readPositions);
  const { settings, faults: ofWhole } = settle(written, part.config, files, describe);
  const all = faults.concat(part.confirm([...ofWhole, ...((await inspect?.(settings)) ?? [])]));
  if (all.length > 0) throw refusal(describe(all));
  return settings;
}

/**
 * The same for a config that is written in code, with its positions given as units.
 * @throws InputError naming every fault.
 */
export function settingsOf(input: ConfigInput): Settings {
  const written = isRecord(input) ? withDefaultMethod(input) : input;
  const { data, faults: ofEntries } = validate(configSchema, written);
  const describe: Describe = (faults) => faults.map(({ path, message }) => `${describePath(path)}: ${message}`);
  const faults = [...ofEntries, ...danglingNames(written)];
  const part = soundPart(written, data, ofEntries);
  if (!part) throw refusal(describe(faults));
  const ofFiles = Object.entries(part.config.portfolios)
    .filter(([, { positions }]) => typeof positions === "string")
    .map(([name]) => ({ path: ["portfolios", name, "positions"], message: "expected units by symbol" }));
  const { settings, faults: ofWhole } = settle(
    written,
    part.config,
    { filed: new Map(), faults: ofFiles, doubts: [] },
    describe,
  );
  const all = faults.concat(part.confirm(ofWhole));
  if (all.length > 0) throw refusal(describe(all));
  return settings;
}

type Describe = (faults: readonly Fault[]) => string[];

const refusal = (lines: readonly string[]): InputError => new InputError(lines.join("\n"));

function settle(
  written: Readonly<Record<string, unknown>>,
  config: Config,
  files: FiledPositions,
  describe: Describe,
): { settings: Settings; faults: Fault[] } {
  const { definition, faults } = define(config, files.filed);
  const warnings = describe([
    ...files.doubts,
    ...doubts(definition),
    ...(config.version === 1 ? shortenedHorizons(definition) : []),
  ]);
  return {
    settings: {
      config,
      definition,
      rules: tickRulesOf(config),
      warnings,
      underVersion2: changesOfVersion2(written, config),
    },
    faults: [...files.faults, ...faults, ...inconsistencies(config, definition)],
  };
}
