import { createRequire } from "node:module";
import type { Schema, Type } from "avsc";
import { isRecord } from "../../src/market/json-message.js";
import type { SchemaText } from "./format.js";

/** What avsc does not keep of a type. */
export interface Annotation {
  readonly logicalType?: unknown;
  readonly scale?: unknown;
}

export interface AvroSchema {
  readonly type: Type;
  readonly annotations: ReadonlyMap<Type, Annotation>;
}

const KINDS = /^(null|boolean|int|long|float|double|bytes|string|record|error|enum|array|map|fixed)$/;

/** Checks a schema and resolves its names. avsc is loaded only now, as most configs never need it. */
export function parseAvro({ text, references }: SchemaText): AvroSchema {
  const avsc: typeof import("avsc") = createRequire(import.meta.url)("avsc");
  const annotations = new Map<Type, Annotation>();
  const prepared = new WeakSet<object>();
  const typeHook = (schema: unknown, options: object): Type | undefined => {
    if (!isRecord(schema) || Array.isArray(schema) || prepared.has(schema)) return undefined;
    // Other libraries take { "type": "Name" } for "Name".
    if (typeof schema.type === "string" && !KINDS.test(schema.type)) return avsc.Type.forSchema(schema.type, options);
    const plain = withoutDefaults(schema);
    prepared.add(plain);
    const type = avsc.Type.forSchema(plain as unknown as Schema, options);
    annotations.set(type, schema);
    return type;
  };
  const registry: Record<string, Type> = Object.create(null);
  const parse = (json: string): Type => avsc.Type.forSchema(JSON.parse(json), { registry, typeHook, wrapUnions: true });
  for (const reference of references) parse(reference);
  return { type: parse(text), annotations };
}

/** A writer's schema needs none, and registries accept defaults that avsc would refuse. */
function withoutDefaults(schema: Record<string, unknown>): Record<string, unknown> {
  if (!Array.isArray(schema.fields)) return schema;
  return { ...schema, fields: schema.fields.map((field) => ({ name: field?.name, type: field?.type })) };
}
