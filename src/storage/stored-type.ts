import { messageOf } from "../errors.js";
import { fromCbor, toCbor } from "../schema/cbor.js";
import { restoreHeads } from "../schema/encoded-once.js";
import { type Described, Pass, type Schema } from "../schema/schema.js";
import { fromV8 } from "./format-1.js";

/** The one that is written. An optional field, a kind or a table can be added to it: an older reader refuses those. */
export const FORMAT_VERSION = 2;
export const READABLE_FORMATS: readonly number[] = [1, FORMAT_VERSION];

/** A type of value that is stored or sent whole, such as a checkpoint. */
export interface StoredType<Live> {
  readonly schema: Described;
  /** The bytes share nothing with the value. */
  encode(live: Live): Buffer;
  /** @throws Error that names the first thing in it that is wrong, or that this release does not know. */
  decode(bytes: Buffer, format?: number): Live;
}

/** @param fromFormat1 Gives a value of format 1 the stored shape of format 2. */
export function storedType<Live>(
  name: string,
  schema: Schema<NoInfer<Live>>,
  fromFormat1: (old: never) => unknown = (old) => old,
): StoredType<Live> {
  return {
    schema,
    encode(live) {
      const pass = new Pass();
      try {
        return restoreHeads(toCbor(schema.write(live, pass), pass.arrayBytes), pass);
      } catch (error) {
        throw new Error(`${name} cannot be stored: ${messageOf(error)}`, { cause: error });
      }
    },
    decode(bytes, format = FORMAT_VERSION) {
      try {
        return format === 1
          ? schema.read(fromFormat1(fromV8(bytes) as never), new Pass(true))
          : schema.read(fromCbor(bytes), new Pass());
      } catch (error) {
        throw new Error(`${name} of format ${format} cannot be read: ${messageOf(error)}`, { cause: error });
      }
    },
  };
}
