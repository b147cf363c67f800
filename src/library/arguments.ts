import type { z } from "zod";
import { describePath, validate } from "../config/faults.js";
import { InputError } from "../errors.js";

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
  if (!Number.isFinite(value)) throw new InputError(`${name}: expected a finite number, not ${value}`);
  return value;
}

export function finiteSeries(name: string, values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values, (value, i) => finite(`${name}[${i}]`, value));
}
