import { createRequire } from "node:module";
import type { Namespace, Root, Type } from "protobufjs";
import { BadRecord } from "./bad-record.js";
import type { SchemaText } from "./format.js";

type Library = typeof import("protobufjs");

/** A message, and those that are declared within it, in their order. */
export interface Declared {
  readonly type: Type;
  readonly nested: readonly Declared[];
}

const STANDARD_FILES = ["any", "duration", "empty", "field_mask", "struct", "timestamp", "wrappers"];
/** A registry knows these by itself, and does not list them among a schema's references. */
const BUILT_IN = {
  "confluent.type.Decimal": "bytes value = 1; uint32 precision = 2; int32 scale = 3;",
  "google.type.Decimal": "string value = 1;",
  "google.type.Money": "string currency_code = 1; int64 units = 2; int32 nanos = 3;",
  "google.type.Date": "int32 year = 1; int32 month = 2; int32 day = 3;",
};
const BUILT_IN_NAME = /^\.?((?:google|confluent)(?:\.\w+)*)\.(\w+)$/;

/** The messages of the schema's own file. protobufjs is loaded only now, as most configs never need it. */
export function parseProtobuf({ text, references }: SchemaText): Declared[] {
  const library: Library = createRequire(import.meta.url)("protobufjs");
  const root = new library.Root();
  const parse = (source: string): Namespace => {
    const { package: name } = library.parse(source, root, { keepCase: true });
    return name ? root.define(name) : root;
  };
  for (const reference of references) parse(reference);
  const imported = new Set(typesIn(root, library));
  const own = parse(text).nestedArray.filter(
    (item): item is Type => item instanceof library.Type && !imported.has(item),
  );
  if (own.length === 0) throw new Error("it declares no message");
  for (const file of STANDARD_FILES) {
    const [standard] = Object.values(library.common.get(`google/protobuf/${file}.proto`)?.nested ?? {});
    const google = library.Namespace.fromJSON("google", standard);
    for (const item of [...(google.get("protobuf") as Namespace).nestedArray])
      if (!root.define("google.protobuf").get(item.name)) root.define("google.protobuf").add(item);
  }
  for (const [fullName, fields] of Object.entries(BUILT_IN)) {
    const [owner, , name] = fullName.split(".");
    if (!root.define(`${owner}.type`).get(name))
      parse(`syntax = "proto3"; package ${owner}.type; message ${name} { ${fields} }`);
  }
  dropServicesAndExtensions(root, library);
  blankOtherBuiltIns(root, library);
  root.resolveAll();
  const declare = (type: Type): Declared => ({
    type,
    nested: type.nestedArray.filter((item) => item instanceof library.Type).map(declare),
  });
  return own.map(declare);
}

function typesIn(space: Namespace, library: Library): Type[] {
  return space.nestedArray.flatMap((item) => [
    ...(item instanceof library.Type ? [item] : []),
    ...(item instanceof library.Namespace ? typesIn(item, library) : []),
  ]);
}

/** They hold no data, and may name types that the registry does not give. */
function dropServicesAndExtensions(space: Namespace, library: Library): void {
  for (const item of [...space.nestedArray]) {
    if (item instanceof library.Service || item instanceof library.Field) space.remove(item);
    else if (item instanceof library.Namespace) dropServicesAndExtensions(item, library);
  }
}

/** Any other built-in type becomes an empty message, which spoils only a tick or fill that needs it. */
function blankOtherBuiltIns(root: Root, library: Library): void {
  for (const holder of typesIn(root, library)) {
    for (const { type } of holder.fieldsArray) {
      const [, space, name] = BUILT_IN_NAME.exec(type) ?? [];
      if (name && !holder.lookup(type)) root.define(space).add(new library.Type(name));
    }
  }
}

/** The message that Confluent's indexes lead to. */
export function messageAt(topLevel: readonly Declared[], indexes: readonly number[]): Type {
  let found: Declared | undefined;
  for (const index of indexes) {
    // Some producers count the hidden message behind each map, and the schema's text does not say where those stand.
    const maps = found?.type.fieldsArray.filter(({ map }) => map).length ?? 0;
    const candidates = index < 0 ? [] : (found?.nested ?? topLevel).slice(Math.max(0, index - maps), index + 1);
    if (candidates.length === 0) throw new BadRecord("its message indexes lead to no message of the schema");
    if (candidates.length > 1)
      throw new BadRecord(
        `its message indexes are ambiguous, as ${found?.type.name} has maps beside nested messages; declare the message at the top level`,
      );
    [found] = candidates;
  }
  return (found ?? topLevel[0]).type;
}
