import type { Definition } from "../definition/definition.js";
import { InputError } from "../errors.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import { doubts, inconsistencies } from "./consistency.js";
import { define, tickRulesOf } from "./define.js";
import type { ConfigDocument } from "./document.js";
import { describePath, type Fault, validate } from "./faults.js";
import { type FiledPositions, filedPositions, type PositionsReader } from "./filed-positions.js";
import { shortenedHorizons } from "./horizons.js";
import { danglingNames } from "./references.js";
import { type Config, type ConfigInput, configSchema } from "./schema.js";
import { soundPart } from "./sound-part.js";

/** A config that has been checked. */
export interface Settings {
  /** @internal */
  readonly config: Config;
  /** @internal */
  readonly definition: Definition;
  /** @internal */
  readonly rules: TickRules;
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
  let checked = validate(configSchema, document.value());
  if (document.retype(checked.faults)) checked = validate(configSchema, document.value());
  const isUnset = ({ path }: Fault): boolean => document.faults.some((fault) => `${fault.path}` === `${path}`);
  const ofEntries = [...document.faults, ...checked.faults.filter((fault) => !isUnset(fault))];
  const describe: Describe = (faults) => document.describe(faults);
  const written = document.value();
  const faults = [...ofEntries, ...danglingNames(written)];
  const part = soundPart(written, checked.data, ofEntries);
  if (!part) throw refusal(describe(faults));
  const files = await filedPositions(part.config, readPositions);
  const { settings, faults: ofWhole } = settle(part.config, files, describe);
  const all = faults.concat(part.confirm([...ofWhole, ...((await inspect?.(settings)) ?? [])]));
  if (all.length > 0) throw refusal(describe(all));
  return settings;
}

/**
 * The same for a config that is written in code, with its positions given as units.
 * @throws InputError naming every fault.
 */
export function settingsOf(input: ConfigInput): Settings {
  const { data, faults: ofEntries } = validate(configSchema, input);
  const describe: Describe = (faults) => faults.map(({ path, message }) => `${describePath(path)}: ${message}`);
  const faults = [...ofEntries, ...danglingNames(input)];
  const part = soundPart(input, data, ofEntries);
  if (!part) throw refusal(describe(faults));
  const ofFiles = Object.entries(part.config.portfolios)
    .filter(([, { positions }]) => typeof positions === "string")
    .map(([name]) => ({ path: ["portfolios", name, "positions"], message: "expected units by symbol" }));
  const { settings, faults: ofWhole } = settle(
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

function settle(config: Config, files: FiledPositions, describe: Describe): { settings: Settings; faults: Fault[] } {
  const { definition, faults } = define(config, files.filed);
  const warnings = describe([
    ...files.doubts,
    ...doubts(definition),
    ...(config.version === 1 ? shortenedHorizons(definition) : []),
  ]);
  return {
    settings: { config, definition, rules: tickRulesOf(config), warnings },
    faults: [...files.faults, ...faults, ...inconsistencies(config, definition)],
  };
}
