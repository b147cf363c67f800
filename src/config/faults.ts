import { distance } from "fastest-levenshtein";
import { z } from "zod";
import { isRecord } from "../market/json-message.js";

export type Path = readonly PropertyKey[];

/** Something wrong with a config, and where. */
export interface Fault {
  readonly path: Path;
  readonly message: string;
}

/** The nearest of what is known, if that may be what was meant. */
export function meantBy(given: string, known: readonly string[]): string | undefined {
  const lowered = given.toLowerCase();
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const other of known) {
    const gap = distance(lowered, other.toLowerCase());
    if (gap < least) [nearest, least] = [other, gap];
  }
  const isNear = least <= Math.max(2, given.length / 3) && least < Math.max(given.length, nearest?.length ?? 0);
  return isNear ? nearest : undefined;
}

export function suggest(given: string, known: readonly string[]): string {
  const twin = known.find((other) => other !== given && other.normalize() === given.normalize());
  if (twin !== undefined) return `it looks like ${twin}, but its accents are encoded another way; copy that name`;
  const meant = meantBy(given, known);
  if (meant !== undefined) return `did you mean ${meant}?`;
  return known.length === 0
    ? "none is defined"
    : `expected one of ${known.slice(0, 30).join(", ")}${known.length > 30 ? ", ..." : ""}`;
}

const MAX_SUGGESTIONS = 200;

/** Adds a suggestion to each of the first messages. Each takes a search of all names, and thousands may be wrong. */
export function suggester(): (message: string, given: string, known: Iterable<string>) => string {
  let left = MAX_SUGGESTIONS;
  return (message, given, known) => (left-- > 0 ? `${message}; ${suggest(given, [...known])}` : message);
}

export function describePath(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${String(key)}`)).join("");
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a map of keys and values",
  record: "a map of keys and values",
};

const MAX_QUOTED_LENGTH = 40;
/** Stands for the message of a union that has no wording of its own. */
const NO_FORM_FITS = "fits none of its forms";

function wordChoice(input: unknown, choices: readonly unknown[]): string {
  const known = choices.map(String);
  if (input === undefined) return `is required; ${suggest("", known)}`;
  const isQuotable = typeof input === "string" && input !== "" && input.length <= MAX_QUOTED_LENGTH;
  return isQuotable ? `${input} is unknown; ${suggest(input, known)}` : suggest("", known);
}

/** Plain words for the faults that a schema has not worded itself. No value is quoted that could be a secret. */
function word(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined ? "is required" : `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return wordChoice(issue.input, issue.values);
    case "invalid_union":
      return typeof issue.discriminator === "string" && Array.isArray(issue.options) && isRecord(issue.input)
        ? wordChoice(issue.input[issue.discriminator], issue.options)
        : NO_FORM_FITS;
    case "unrecognized_keys": {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return issue.keys.map((key) => `is not a known key; ${suggest(key, known)}`).join("\n");
    }
    case "too_small":
      if (issue.origin !== "number" && issue.minimum === 1) return "must not be empty";
      return issue.origin === "number"
        ? `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`
        : `needs at least ${issue.minimum} ${issue.origin === "string" ? "characters" : "items"}`;
    case "too_big":
      return issue.origin === "number"
        ? `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`
        : `takes at most ${issue.maximum} ${issue.origin === "string" ? "characters" : "items"}`;
    default:
      return undefined;
  }
}

export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): { data?: z.output<Schema>; faults: Fault[] } {
  const { data, error } = schema.safeParse(value, { error: word });
  return { data, faults: error?.issues.flatMap((issue) => faultsOf(issue, [])) ?? [] };
}

function faultsOf(issue: z.core.$ZodIssue, parent: Path): Fault[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys")
    return issue.message.split("\n").map((message, i) => unknownKey(path, issue.keys[i], message));
  if (issue.code === "invalid_key") return issue.issues.map(({ message }) => ({ path, message }));
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [{ path, message: issue.message }];
  // Of the forms that a value may take, the one meant is that whose outer type it has.
  const isOtherType = ([first]: readonly z.core.$ZodIssue[]): boolean =>
    first.path.length === 0 && (first.code === "invalid_type" || first.message.startsWith("expected one of"));
  const meant = issue.errors.find((issues) => !isOtherType(issues));
  if (meant) return meant.flatMap((inner) => faultsOf(inner, path));
  if (issue.message !== NO_FORM_FITS) return [{ path, message: issue.message }];
  const forms = new Set(issue.errors.map(([{ message }]) => message));
  return [{ path, message: [...forms].join(", or ").replaceAll(", or expected", ", or") }];
}

/** YAML reads `{ password:abc }` as one key, whose end must not be shown. */
function unknownKey(parent: Path, key: string, message: string): Fault {
  const [start] = key.split(/[:=\s]/);
  return start === key
    ? { path: [...parent, key], message }
    : { path: parent, message: `expected a colon and a space after ${start}` };
}
