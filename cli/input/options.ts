import { InvalidArgumentError, Option } from "commander";
import { z } from "zod";
import { flagOf } from "../../connectors/files/wording.js";
import { validate } from "../../src/config/faults.js";
import { type Settings, settingsOf } from "../../src/config/load.js";
import { METHOD_KEYS } from "../../src/config/models.js";
import { bar, type ConfigInput } from "../../src/config/schema.js";
import { InputError } from "../../src/errors.js";
import { CALENDAR_NAMES } from "../../src/market/hours/named-calendars.js";
import { readNumber } from "../../src/market/json-message.js";
import type { MethodSettings } from "../../src/risk/method.js";
import { METHODS } from "../../src/risk/methods.js";

/** Checks an option by the same rule as the config key of the same meaning. */
export function parsedBy<Schema extends z.ZodType>(schema: Schema): (text: string) => z.output<Schema> {
  return (text) => {
    const { data, faults } = validate(schema, readNumber(text) ?? text);
    if (data === undefined) throw new InvalidArgumentError(`It ${faults[0].message.replace(/^expected/, "should be")}`);
    return data;
  };
}

export const jsonOption = (): Option => new Option("--json", "print one JSON value instead of a table");

export const barOption = (): Option =>
  new Option("--bar <duration>", "length of a bar (default: the file's own spacing)").argParser(parsedBy(bar));

export const sessionOption = (): Option =>
  new Option("--session <calendar>", "trading hours").choices(CALENDAR_NAMES).default("24/7");

/** An option for each config key of the methods. */
export function modelOptions(keys: readonly string[] = METHOD_KEYS): Option[] {
  return keys.map((key) => {
    const schemas = Object.values(METHODS).flatMap(({ choices }) => choices.shape[key] ?? []);
    const names = new Set(schemas.flatMap((schema) => z.toJSONSchema(schema, { io: "input" }).enum ?? []));
    const description = names.size > 0 ? [...names].join(", ") : "as the key of a model in a config";
    return new Option(`${flagOf(key)} <value>`, description).argParser((text) => readNumber(text) ?? text);
  });
}

/** For a config that a command has put together from its options, whose faults must name those options. */
export function settingsOfOptions(input: ConfigInput): Settings {
  try {
    return settingsOf(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(namingOptions(error.message));
  }
}

export function namingOptions(message: string): string {
  return message.replace(/^models\.main\./gm, "--").replace(/^horizons\S*:/gm, "--horizon:");
}

/** The options that were given among those of `modelOptions`. The config's rules check them. */
export function chosenModelOptions(options: object): MethodSettings {
  return Object.fromEntries(Object.entries(options).filter(([key]) => METHOD_KEYS.includes(key)));
}
