import type { Frame } from "./framing.js";

export interface SchemaText {
  readonly text: string;
  /** All that it refers to, however indirectly, each after those that it needs in turn. */
  readonly references: readonly string[];
}

/** The record's contents, as `JSON.parse` would give them. Throws for a record that does not fit. */
export type RecordReader = (frame: Frame) => unknown;

export interface BinaryFormat {
  /** As a registry calls it. */
  readonly schemaType: "AVRO" | "PROTOBUF";
  /** Throws for a schema that cannot be used. */
  compile(schema: SchemaText): RecordReader;
}
