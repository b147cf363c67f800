import type { Codec } from "../../src/market/feed.js";

/** @param schemaHeader The header in which Confluent's producers may name the value's schema. */
export type ValueVisitor = (value: Buffer, schemaHeader?: Buffer) => void;

/** Rejects while what it asks for cannot be had, and may then be called again. */
export type Lookup = () => Promise<void>;

/** A codec that may have to look something up before it can decode a topic's records. */
export interface RecordCodec<Batch> extends Codec<Batch> {
  decode(bytes: Buffer, batch: Batch, schemaHeader?: Buffer): void;
  /** What must succeed before these records are decoded, if anything. Until it has, they are to be held. */
  lookupFor?(forEachValue: (visit: ValueVisitor) => void): Lookup | undefined;
}
