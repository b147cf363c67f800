import { distance } from "fastest-levenshtein";
import { z } from "zod";

export type Path = readonly PropertyKey[];

/** Something wrong with a config, and where. */
export interface Fault {
  readonly path: Path;
  readonly message: string;
}

/** Says what is known, with the nearest of it if that may be what was meant. */
export function suggest(given: string, known: readonly string[]): string {
  const gap = (other: string): number => distance(given.toLowerCase(), other.toLowerCase());
  const [nearest] = known.toSorted((a, b) => gap(a) - gap(b));
  if (nearest !== undefined && gap(nearest) <= Math.max(2, given.length / 3)) return `did you mean ${nearest}?`;
  return known.length === 0
    ? "none is defined"
    : `expected one of ${known.slice(0, 30).join(", ")}${known.length > 30 ? ", ..." : ""}`;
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

/** Plain words for the faults that a schema has not worded itself. No value is quoted that could be a secret. */
function word(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined ? "is required" : `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return issue.input === undefined
        ? `is required; ${suggest("", issue.values.map(String))}`
        : `${String(issue.input).slice(0, 40)} is unknown; ${suggest(String(issue.input), issue.values.map(String))}`;
    case "unrecognized_keys": {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return issue.keys.map((key) => `is not a known key; ${suggest(key, known)}`).join("\n");
    }
    case "too_small":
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
    return issue.message.split("\n").map((message, i) => ({ path: [...path, issue.keys[i]], message }));
  if (issue.code === "invalid_key") return issue.issues.map(({ message }) => ({ path, message }));
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [{ path, message: issue.message }];
  // Of the forms that a value may take, the one meant is that whose outer type it has.
  const isOtherType = ([first]: readonly z.core.$ZodIssue[]): boolean =>
    first.path.length === 0 && (first.code === "invalid_type" || first.message.startsWith("[object"));
  const meant = issue.errors.find((issues) => !isOtherType(issues));
  if (meant) return meant.flatMap((inner) => faultsOf(inner, path));
  return [
    {
      path,
      message: [...new Set(issue.errors.map(([{ message }]) => message))]
        .join(", or ")
        .replaceAll(", or expected", ", or"),
    },
  ];
}
