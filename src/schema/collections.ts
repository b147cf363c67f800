import { type Convert, expected, type Pass, type Schema, untyped, type Way, within } from "./schema.js";

/** @param converts One for each place. The last serves all later places too. */
function convertItems(items: unknown, converts: readonly Convert[], pass: Pass): readonly unknown[] {
  if (!Array.isArray(items)) throw expected("a list", items);
  let converted = items;
  for (let i = 0; i < items.length; i++) {
    try {
      const item = converts[Math.min(i, converts.length - 1)](items[i], pass);
      if (Object.is(item, items[i])) continue;
      if (converted === items) converted = [...items];
      converted[i] = item;
    } catch (error) {
      throw within(i, error);
    }
  }
  return converted;
}

export function list<Live extends readonly unknown[]>(item: Schema<NoInfer<Live>[number]>): Schema<Live> {
  const [writes, reads] = [[item.write], [item.read]];
  return {
    write: (live, pass) => convertItems(live, writes, pass),
    read: (stored, pass) => convertItems(stored, reads, pass) as Live,
    fits: Array.isArray,
    describe: (part) => `list of ${part(item)}`,
  };
}

type Items<Live> = { readonly [Index in keyof Live]-?: Schema<Live[Index]> };

export function tuple<Live extends readonly unknown[]>(items: Items<NoInfer<Live>>): Schema<Live> {
  const schemas = (items as readonly Schema<unknown>[]).map(untyped);
  const least = schemas.filter(({ isOptional }) => !isOptional).length;
  const fits = (value: unknown): boolean =>
    Array.isArray(value) && value.length >= least && value.length <= schemas.length;
  const convert = (way: Way): Convert => {
    const converts = schemas.map((schema) => schema[way]);
    return (value, pass) => {
      if (!fits(value)) throw expected(`a list of ${schemas.length}`, value);
      return convertItems(value, converts, pass);
    };
  };
  return {
    write: convert("write"),
    read: convert("read") as Schema<Live>["read"],
    fits,
    describe: (part) => `[${schemas.map(part).join(", ")}]`,
  };
}

type KeyOf<Live> = Live extends ReadonlyMap<infer Key, unknown> ? Key : never;
type ValueOf<Live> = Live extends ReadonlyMap<unknown, infer Value> ? Value : never;

/** It keeps its order. */
export function map<Live extends ReadonlyMap<unknown, unknown>>(
  keys: Schema<KeyOf<NoInfer<Live>>>,
  values: Schema<ValueOf<NoInfer<Live>>>,
): Schema<Live> {
  const convert =
    (way: Way): Convert =>
    (entries, pass) => {
      if (!(entries instanceof Map)) throw expected("a map", entries);
      const converted = new Map<unknown, unknown>();
      for (const [key, value] of entries) {
        try {
          converted.set(keys[way](key, pass), values[way](value, pass));
        } catch (error) {
          throw within(key, error);
        }
      }
      return converted;
    };
  return {
    write: convert("write"),
    read: convert("read") as Schema<Live>["read"],
    fits: (value) => value instanceof Map,
    describe: (part) => `map from ${part(keys)} to ${part(values)}`,
  };
}
