/** A fault in what the user supplied. It is shown without a stack trace, and the command exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(cause: string, place?: Place) {
    super(place ? `${describePlace(place)}: ${cause}` : cause);
  }
}

/** A request that is well formed but cannot be granted. Nothing has changed. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly reason: "invalid" | "not found" | "conflict" | "forbidden" | "unavailable",
    message: string,
  ) {
    super(message);
  }
}

export interface Place {
  readonly file: string;
  /** Counted from 1. */
  readonly line?: number;
}

export function describePlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && error.message === "") return error.errors.map(messageOf).join("; ");
  return error instanceof Error ? error.message : String(error);
}
