import { InvalidArgumentError, Option } from "commander";
import type { z } from "zod";
import { validate } from "../src/config/faults.js";
import { type Settings, settingsOf } from "../src/config/load.js";
import { methodOptions } from "../src/config/models.js";
import { bar, type ConfigInput } from "../src/config/schema.js";
import { InputError } from "../src/errors.js";
import { NAMED_CALENDARS } from "../src/market/hours/named-calendars.js";
import { readNumber } from "../src/market/json-message.js";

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
  new Option("--session <calendar>", "trading hours").choices(Object.keys(NAMED_CALENDARS)).default("24/7");

/** The choices of a GARCH and DCC model. */
export function modelOptions(): Option[] {
  const { shape } = methodOptions;
  const choices = (["mean", "volatility", "distribution", "correlation"] as const).map((key) => {
    const names = shape[key].unwrap().options;
    return new Option(`--${key} <name>`, `default: ${names[0]}`).choices(names);
  });
  return [...choices, new Option("--decay <number>", "of an EWMA (default: 0.94)").argParser(parsedBy(shape.decay))];
}

/** For a config that a command has put together from its options, whose faults must name those options. */
export function settingsOfOptions(input: ConfigInput): Settings {
  try {
    return settingsOf(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/^models\.main\./gm, "--").replace(/^horizons\S*:/gm, "--horizon:"));
  }
}

export function chosenModelOptions(options: object): z.output<typeof methodOptions> {
  return methodOptions.strip().parse(options);
}
