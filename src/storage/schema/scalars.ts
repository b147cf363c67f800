import { expected, type Schema } from "./schema.js";

interface Forms<Live> {
  /** Where the encoding would not give the live value back. */
  write?(live: Live): unknown;
  /** Turns what `write` gave into the live value, and leaves anything else as it is. */
  read?(stored: unknown): unknown;
}

function scalar<Live>(name: string, is: (value: unknown) => boolean, { write, read }: Forms<Live> = {}): Schema<Live> {
  const checked = (value: unknown): Live => {
    if (!is(value)) throw expected(name, value);
    return value as Live;
  };
  return {
    write: write ? (live) => write(checked(live)) : checked,
    read: read ? (stored) => checked(read(stored)) : checked,
    fits: (value) => is(read ? read(value) : value),
    describe: () => name,
  };
}

/** The encoder would write it as the integer 0, so it is stored as doubles. */
const NEGATIVE_ZERO = Float64Array.of(-0);

export const number = scalar<number>("number", (value) => typeof value === "number", {
  write: (live) => (Object.is(live, -0) ? NEGATIVE_ZERO : live),
  read: (stored) => (stored instanceof Float64Array && stored.length === 1 ? stored[0] : stored),
});

/** UTF-8 has no half of a surrogate pair, which cutting a text short can leave, and decoders drop a leading mark. */
const UNSAFE_IN_UTF8 = /^\uFEFF|\p{Surrogate}/u;

export const text = scalar<string>("text", (value) => typeof value === "string", {
  write: (live) => (UNSAFE_IN_UTF8.test(live) ? Buffer.from(live, "utf16le") : live),
  read: (stored) => (Buffer.isBuffer(stored) ? stored.toString("utf16le") : stored),
});

export const flag = scalar<boolean>("flag", (value) => typeof value === "boolean");

export function oneOf<const Values extends readonly (string | true | null)[]>(
  ...values: Values
): Schema<Values[number]> {
  const known = new Set<unknown>(values);
  return scalar(values.map((value) => JSON.stringify(value)).join(" | "), (value) => known.has(value));
}

function typedArray<Live extends ArrayBufferView>(name: string, Type: new (items: Live) => Live): Schema<Live> {
  const schema = scalar<Live>(name, (value) => value instanceof Type);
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
