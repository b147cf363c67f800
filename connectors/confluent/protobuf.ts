import type { Field, Type } from "protobufjs";
import { MAX_NESTING } from "../../src/market/json-message.js";
import { BadRecord } from "./bad-record.js";
import { ByteReader } from "./byte-reader.js";
import type { BinaryFormat } from "./format.js";
import { messageAt, parseProtobuf } from "./protobuf-schema.js";
import { bytesOf, checkDepth, floatOf, integerOf, setOwn } from "./values.js";
import { WELL_KNOWN } from "./well-known.js";

type Fields = Record<string, unknown>;

interface Layout {
  /** Of the plain numbers, texts and flags, which proto3 does not send when they are zero. */
  readonly zeros: Fields;
  readonly asValue: ((fields: Fields) => unknown) | undefined;
}

const layouts = new WeakMap<Type, Layout>();

/** A zero that was not sent is inherited, so that a reader can tell it from one that was. */
export const PROTOBUF: BinaryFormat = {
  schemaType: "PROTOBUF",
  compile(text) {
    const messages = parseProtobuf(text);
    return ({ afterId, bareValue }) => {
      const bytes = new ByteReader(afterId);
      const type = messageAt(messages, indexesIn(bytes));
      return contentsOf(type, decode(type, bareValue ?? bytes.take(bytes.remaining)), 0);
    };
  },
};

/** A count and a path. No path at all stands for the first message. */
function indexesIn(bytes: ByteReader): number[] {
  const count = bytes.count();
  if (count < 0 || count > MAX_NESTING) throw new BadRecord("it has no message indexes after its schema's id");
  const indexes: number[] = [];
  while (indexes.length < count) indexes.push(bytes.count());
  return indexes;
}

function decode(type: Type, payload: Buffer): object {
  try {
    return type.decode(payload);
  } catch (error) {
    // protobufjs has a limit of its own, beyond ours.
    if (error instanceof Error && error.message.includes("depth")) checkDepth(MAX_NESTING);
    throw new BadRecord(`it is not a whole ${type.name} message`);
  }
}

function contentsOf(type: Type, message: object, depth: number): unknown {
  checkDepth(depth);
  const { zeros, asValue } = layoutOf(type);
  const contents: Fields = Object.create(zeros);
  for (const field of type.fieldsArray) {
    const { name } = field;
    const value = Object.hasOwn(message, name) ? (message as Fields)[name] : undefined;
    if (field.map) setOwn(contents, name, mapOf(field, Object.entries(value ?? {}), depth + 1));
    else if (field.repeated) setOwn(contents, name, listOf(field, Array.isArray(value) ? value : [], depth + 1));
    else if (value !== undefined && value !== null) setOwn(contents, name, spell(field, value, depth + 1));
    // An enum's first value has a name and a meaning, sent or not.
    else if (field.resolvedType && hasImpliedValue(field)) setOwn(contents, name, spell(field, field.typeDefault, 0));
  }
  return asValue ? asValue(contents) : contents;
}

function mapOf(field: Field, entries: [string, unknown][], depth: number): Fields {
  return Object.fromEntries(entries.map(([key, value]) => [key, spell(field, value, depth + 1)]));
}

/** A registry may write a map as the list of entries that it is on the wire. */
function listOf(field: Field, values: unknown[], depth: number): unknown {
  const items = values.map((value) => spell(field, value, depth + 1));
  if (!field.resolvedType?.options?.map_entry) return items;
  return Object.fromEntries((items as Fields[]).map(({ key, value }) => [key, value]));
}

function spell({ type, resolvedType }: Field, value: unknown, depth: number): unknown {
  if (resolvedType && "valuesById" in resolvedType) return resolvedType.valuesById[Number(value)] ?? `unknown ${value}`;
  if (resolvedType) return contentsOf(resolvedType, value as object, depth);
  if (type.endsWith("64")) return integerOf(`${value}`);
  if (type === "float") return floatOf(Number(value));
  return type === "bytes" ? bytesOf(value as Uint8Array) : value;
}

/** A plain field of proto3, or one of proto2 that names a default. */
function hasImpliedValue(field: Field): boolean {
  const isSingle = !field.map && !field.repeated && !(field.resolvedType && "fields" in field.resolvedType);
  return isSingle && (!field.hasPresence || field.options?.default !== undefined);
}

function layoutOf(type: Type): Layout {
  let layout = layouts.get(type);
  if (!layout) {
    const plain = type.fieldsArray.filter((field) => !field.resolvedType && hasImpliedValue(field));
    const zeros = Object.fromEntries(plain.map((field) => [field.name, spell(field, field.typeDefault, 0)]));
    layout = { zeros, asValue: WELL_KNOWN.get(type.fullName) };
    layouts.set(type, layout);
  }
  return layout;
}
