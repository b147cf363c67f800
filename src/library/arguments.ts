import type { z } from "zod";
import { describePath, validate } from "../config/faults.js";
import type { Settings } from "../config/load.js";
import { InputError } from "../errors.js";
import { MIN_RETURNS } from "../models/volatility/fit-garch.js";

/** A library's caller may have no compiler, so an argument gets the checks and the messages of a config. */
export function checkedArgument<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const { data, faults } = validate(schema, value);
  if (faults.length > 0)
    throw new InputError(faults.map(({ path, message }) => `${describePath([name, ...path])}: ${message}`).join("\n"));
  return data as z.output<Schema>;
}

export function finite(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`${name}: expected a finite number, not ${typeof value === "string" ? `"${value}"` : value}`);
}

export function finiteSeries(name: string, values: ArrayLike<number>): Float64Array {
  if (typeof values?.length !== "number") throw new InputError(`${name}: expected an array of numbers`);
  return Float64Array.from(values, (value, i) => finite(`${name}[${i}]`, value));
}

/** Prices and gross returns would be fitted as well as any series, and give a variance that means nothing. */
export function returnSeries(name: string, values: ArrayLike<number>): Float64Array {
  const series = finiteSeries(name, values);
  if (series.length >= MIN_RETURNS && series.every((value) => value > 0))
    throw new InputError(`${name}: all ${series.length} are positive, as prices are; give ln(price / previous price)`);
  return series;
}

export function checkedSettings(settings: Settings): Settings {
  if (!settings?.definition) throw new InputError("settings: expected the result of settingsOf or readSettings");
  return settings;
}
