/// <reference lib="es2024.string" />
import { expected, type Schema } from "./schema.js";

function checked<Live>(name: string, is: (value: unknown) => boolean): Schema<Live> {
  const check = (value: unknown): Live => {
    if (!is(value)) throw expected(name, value);
    return value as Live;
  };
  return { write: check, read: check, fits: is, describe: () => name };
}

export const flag = checked<boolean>("flag", (value) => typeof value === "boolean");

export function oneOf<const Values extends readonly (string | true | null)[]>(
  ...values: Values
): Schema<Values[number]> {
  const known = new Set<unknown>(values);
  return checked(values.map((value) => JSON.stringify(value)).join(" | "), (value) => known.has(value));
}

/** The encoder would write it as the integer 0, so it is stored as doubles. */
const NEGATIVE_ZERO = Float64Array.of(-0);
const isOneDouble = (value: unknown): value is Float64Array => value instanceof Float64Array && value.length === 1;

export const number: Schema<number> = {
  write(live) {
    if (typeof live !== "number") throw expected("number", live);
    return Object.is(live, -0) ? NEGATIVE_ZERO : live;
  },
  read(stored) {
    if (typeof stored === "number") return stored;
    if (isOneDouble(stored)) return stored[0];
    throw expected("number", stored);
  },
  fits: (value) => typeof value === "number" || isOneDouble(value),
  describe: () => "number",
};

const BYTE_ORDER_MARK = 0xfeff;

/**
 * UTF-8 has no half of a surrogate pair, which cutting a text short can leave, and its decoders drop a leading byte
 * order mark. Such a text is stored as the bytes of its UTF-16.
 */
export const text: Schema<string> = {
  write(live) {
    if (typeof live !== "string") throw expected("text", live);
    return live.isWellFormed() && live.charCodeAt(0) !== BYTE_ORDER_MARK ? live : Buffer.from(live, "utf16le");
  },
  read(stored) {
    if (typeof stored === "string") return stored;
    if (Buffer.isBuffer(stored)) return stored.toString("utf16le");
    throw expected("text", stored);
  },
  fits: (value) => typeof value === "string" || Buffer.isBuffer(value),
  describe: () => "text",
};

function typedArray<Live extends ArrayBufferView>(name: string, Type: new (items: Live) => Live): Schema<Live> {
  const schema = checked<Live>(name, (value) => value instanceof Type);
  return {
    ...schema,
    write(live, pass) {
      pass.arrayBytes += schema.read(live, pass).byteLength;
      return live;
    },
    // Copied, as a view would keep all of the stored bytes in memory.
    read: (stored, pass) => new Type(schema.read(stored, pass)),
  };
}

export const doubles = typedArray<Float64Array>("doubles", Float64Array);
export const bytes = typedArray<Uint8Array>("bytes", Uint8Array);
