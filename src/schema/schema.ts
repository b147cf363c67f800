/**
 * How a live value of one type is stored. Both ways check the value, so nothing is written that cannot be read.
 * A list or record in which nothing has to change is passed on as it is, which saves most of the time.
 * @typeParam Keys Makes the compiler tell apart two types that differ only by an optional field.
 */
export interface Schema<in out Live, in out Keys = keyof Live> {
  readonly write: (live: Live, pass: Pass) => unknown;
  readonly read: (stored: unknown, pass: Pass) => Live;
  /** Whether a value, live or stored, is of this kind at a glance. It chooses among alternatives. */
  readonly fits: (value: unknown) => boolean;
  /** The stored shape, for people to read. */
  readonly describe: (describePart: (part: Described) => string) => string;
  readonly isOptional?: true;
  readonly keys?: Keys;
}

export type Way = "write" | "read";
export type Convert = (value: unknown, pass: Pass) => unknown;
export type Described = Pick<Schema<unknown>, "describe">;

/** One writing or reading of a whole value. */
export class Pass {
  /** Each shared value that has been met, with what stands for it on the other side. */
  readonly shared = new Map<unknown, unknown>();
  /** In the typed arrays written so far. */
  arrayBytes = 0;
  /** Those written so far that were encoded beforehand. */
  readonly encodedParts: Buffer[] = [];

  /** @param skipsUnknownFields For format 1 alone, which kept whatever an object had besides its type's fields. */
  constructor(readonly skipsUnknownFields: boolean = false) {}
}

/** A value that is not what its schema says. */
export class Mismatch extends Error {
  override readonly name = "Mismatch";

  constructor(
    readonly fault: string,
    readonly path: readonly unknown[] = [],
  ) {
    super(`${path.join(".") || "it"} ${fault}`);
  }
}

export function expected(what: string, found: unknown): Mismatch {
  if (found === undefined) return new Mismatch("is missing");
  const shown = typeof found === "object" && found ? `of type ${found.constructor?.name}` : JSON.stringify(found);
  return new Mismatch(`is ${shown?.slice(0, 60)}, where this release expects ${what}`);
}

/** The error, as seen from the value that holds the faulty one under this key. */
export function within(key: unknown, error: unknown): unknown {
  return error instanceof Mismatch ? new Mismatch(error.fault, [key, ...error.path]) : error;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For a place whose type the compiler does not know. The schema still checks each value. */
export function untyped<Live>(schema: Schema<Live>): Schema<unknown> {
  return schema as Described as Schema<unknown>;
}
