import { expected, type Schema, untyped, within } from "./schema.js";

type Convert = (value: unknown, index: number) => unknown;

function convertItems(items: unknown, convert: Convert): unknown[] {
  if (!Array.isArray(items)) throw expected("a list", items);
  const converted: unknown[] = [];
  try {
    for (let i = 0; i < items.length; i++) converted.push(convert(items[i], i));
  } catch (error) {
    throw within(converted.length, error);
  }
  return converted;
}

export function list<Live extends readonly unknown[]>(item: Schema<NoInfer<Live>[number]>): Schema<Live> {
  return {
    write: (live, pass) => convertItems(live, (value) => item.write(value, pass)),
    read: (stored, pass) => convertItems(stored, (value) => item.read(value, pass)) as readonly unknown[] as Live,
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
  const convert = (value: unknown, each: Convert): readonly unknown[] => {
    if (!fits(value)) throw expected(`a list of ${schemas.length}`, value);
    return convertItems(value, each);
  };
  return {
    write: (live, pass) => convert(live, (value, i) => schemas[i].write(value, pass)),
    read: (stored, pass) => convert(stored, (value, i) => schemas[i].read(value, pass)) as Live,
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
    (way: "write" | "read"): Schema<unknown>["read"] =>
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
