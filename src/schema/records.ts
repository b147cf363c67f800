import { oneOf } from "./scalars.js";
import {
  type Convert,
  expected,
  isObject,
  Mismatch,
  type Pass,
  type Schema,
  untyped,
  type Way,
  within,
} from "./schema.js";

type Field<Live> = Schema<Live> & { readonly storedName?: string };

/** A schema for every field of the type, optional ones too, and for no other. */
export type Fields<Live> = { readonly [Name in keyof Live & string]: Field<Live[Name]> };

/** For a field whose live name is no longer the stored one. */
export function storedAs<Live>(storedName: string, schema: Schema<NoInfer<Live>>): Field<Live> {
  return { ...schema, storedName, describe: (part) => part(schema) };
}

interface Column {
  readonly live: string;
  readonly stored: string;
  readonly schema: Schema<unknown>;
}

/**
 * An object of named fields. It keeps their order, and the difference between an absent one and an undefined one, as
 * both show in events and audit lines. Reading refuses a field that it does not know. Writing passes over whatever an
 * object has besides its type's fields, such as the rest of a class of which the type picks a part.
 */
export function record<Live>(fields: Fields<NoInfer<Live>>): Schema<Live> {
  const columns = Object.entries(fields as Record<string, Field<unknown>>).map(
    ([live, schema]): Column => ({ live, stored: schema.storedName ?? live, schema }),
  );
  const required = columns.filter(({ schema }) => !schema.isOptional);
  const convert = (way: Way): Convert => {
    const [from, to] = way === "write" ? (["live", "stored"] as const) : (["stored", "live"] as const);
    const steps = new Map(
      columns.map((column) => [
        column[from],
        { name: column[to], convert: column.schema[way], isRequired: !column.schema.isOptional },
      ]),
    );
    return (value, pass) => {
      if (!isObject(value)) throw expected("a record", value);
      let changed: Record<string, unknown> | undefined;
      let missing = required.length;
      for (const name in value) {
        const step = steps.get(name);
        if (!step) {
          if (way === "read" && !pass.skipsUnknownFields) throw new Mismatch("is not known to this release", [name]);
          changed ??= fieldsBefore(name, value);
          continue;
        }
        if (step.isRequired) missing--;
        try {
          const field = step.convert(value[name], pass);
          if (step.name !== name || !Object.is(field, value[name])) changed ??= fieldsBefore(name, value);
          if (changed) changed[step.name] = field;
        } catch (error) {
          throw within(name, error);
        }
      }
      if (missing > 0) throw new Mismatch("is missing", [required.find((other) => !(other[from] in value))?.[from]]);
      return changed ?? value;
    };
  };
  return {
    write: convert("write"),
    read: convert("read") as Schema<Live>["read"],
    fits: (value) => isObject(value) && required.every(({ live, stored }) => live in value || stored in value),
    describe: (part) => `{\n${columns.map(({ stored, schema }) => `${stored}: ${part(schema)}\n`).join("")}}`,
  };
}

function fieldsBefore(end: string, value: Record<string, unknown>): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const name in value) {
    if (name === end) break;
    fields[name] = value[name];
  }
  return fields;
}

/** One of several records, by a name that the value holds at the given path, both live and stored. */
export function cases<Live>(path: readonly string[], schemas: Readonly<Record<string, Schema<Live>>>): Schema<Live> {
  const names = oneOf(...Object.keys(schemas));
  const nameIn = (value: unknown): unknown =>
    path.reduce((outer, key) => (isObject(outer) ? outer[key] : undefined), value);
  const schemaOf = (value: unknown, pass: Pass): Schema<Live> => {
    try {
      return schemas[names.read(nameIn(value), pass)];
    } catch (error) {
      throw within(path.join("."), error);
    }
  };
  return {
    write: (live, pass) => schemaOf(live, pass).write(live, pass),
    read: (stored, pass) => schemaOf(stored, pass).read(stored, pass),
    fits: (value) => names.fits(nameIn(value)),
    describe(part) {
      const lines = Object.entries(schemas).map(([name, schema]) => `${name}: ${part(schema)}\n`);
      return `by ${path.join(".")} {\n${lines.join("")}}`;
    },
  };
}

type OfKind<Live, Kind> = Live extends { readonly kind: infer Kinds } ? (Kind extends Kinds ? Live : never) : never;

/** For each kind, its other fields. */
export type Kinds<Live extends { readonly kind: string }> = {
  readonly [Kind in Live["kind"]]: Fields<Omit<OfKind<Live, Kind>, "kind">>;
};

export function union<Live extends { readonly kind: string }>(kinds: NoInfer<Kinds<Live>>): Schema<Live> {
  const members = Object.entries<object>(kinds).map(([kind, fields]) => [
    kind,
    untyped(record<{ kind: string }>({ kind: oneOf(kind), ...fields })),
  ]);
  return cases(["kind"], Object.fromEntries(members));
}
