import type { Definition } from "../engine/definition.js";
import { InputError } from "../errors.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import type { Positions } from "../portfolio/contracts.js";
import type { FileFormat } from "./connectors.js";
import { doubts, inconsistencies } from "./consistency.js";
import { define, tickRulesOf } from "./define.js";
import type { ConfigDocument } from "./document.js";
import { describePath, type Fault, validate } from "./faults.js";
import { danglingNames } from "./references.js";
import { type Config, type ConfigInput, configSchema } from "./schema.js";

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

/** @throws InputError */
export type PositionsReader = (path: string, portfolio: string, format: FileFormat) => Promise<Positions>;

/** @throws InputError naming every fault, each with its line. */
export async function loadSettings(document: ConfigDocument, readPositions: PositionsReader): Promise<Settings> {
  let checked = validate(configSchema, document.value());
  if (document.retype(checked.faults)) checked = validate(configSchema, document.value());
  const isUnset = ({ path }: Fault): boolean => document.faults.some((fault) => `${fault.path}` === `${path}`);
  const faults = [
    ...document.faults,
    ...checked.faults.filter((fault) => !isUnset(fault)),
    ...danglingNames(document.value()),
  ];
  const filed = new Map<string, Positions>();
  for (const [name, { positions }] of Object.entries(checked.data?.portfolios ?? {})) {
    if (typeof positions !== "string") continue;
    try {
      filed.set(name, await readPositions(positions, name, checked.data?.fileFormat ?? {}));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push({ path: ["portfolios", name, "positions"], message: error.message });
    }
  }
  return settle(checked.data, filed, faults, (found) => document.describe(found));
}

/**
 * The same for a config that is written in code, with its positions given as units.
 * @throws InputError naming every fault.
 */
export function settingsOf(input: ConfigInput): Settings {
  const { data, faults } = validate(configSchema, input);
  for (const [name, { positions }] of Object.entries(data?.portfolios ?? {})) {
    if (typeof positions === "string")
      faults.push({ path: ["portfolios", name, "positions"], message: "expected units by symbol" });
  }
  return settle(data, new Map(), [...faults, ...danglingNames(input)], (found) =>
    found.map(({ path, message }) => `${describePath(path)}: ${message}`),
  );
}

function settle(
  config: Config | undefined,
  filed: ReadonlyMap<string, Positions>,
  earlier: readonly Fault[],
  describe: (faults: readonly Fault[]) => string[],
): Settings {
  if (!config) throw new InputError(describe(earlier).join("\n"));
  const { definition, faults: ofParts } = define(config, filed);
  const faults = [...earlier, ...ofParts, ...inconsistencies(config, definition)];
  if (faults.length > 0) throw new InputError(describe(faults).join("\n"));
  return { config, definition, rules: tickRulesOf(config), warnings: describe(doubts(definition)) };
}
