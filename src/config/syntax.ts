import { type Document, isScalar, type LineCounter, parseDocument, visit, type YAMLError } from "yaml";
import { describePlace, InputError } from "../errors.js";

const MAX_SHOWN = 5;
const NEEDS_QUOTES = "put a value that starts with !, *, | or > in quotes";

/** @throws InputError with one fault a line, none of which quotes a value: it may be a password. */
export function parseYaml(text: string, file: string, lines: LineCounter): Document {
  const document = parseDocument(text, { lineCounter: lines, stringKeys: true, merge: false, prettyErrors: false });
  const faults = new Map<number, string>();
  const note = (offset: number, cause: string): void => {
    const { line } = lines.linePos(offset);
    if (!faults.has(line)) faults.set(line, cause);
  };
  const keys = new Map<number | undefined, unknown>();
  visit(document, {
    Pair(_, { key }): void {
      if (isScalar(key)) keys.set(key.range?.[0], key.value);
    },
    Alias(_, alias): void {
      if (!alias.resolve(document)) note(alias.range?.[0] ?? 0, `the alias has no anchor; ${NEEDS_QUOTES}`);
    },
  });
  // An unknown tag is only a warning to the parser, which then drops that part of the value.
  const unknownTags = document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED");
  for (const error of [...document.errors, ...unknownTags]) {
    const [offset] = error.pos;
    note(offset, error.code === "DUPLICATE_KEY" ? `the key ${keys.get(offset)} is given twice` : causeOf(error, text));
  }
  if (faults.size === 0) return document;
  const shown = [...faults].sort(([a], [b]) => a - b).slice(0, MAX_SHOWN);
  throw new InputError(
    shown.map(([line, cause]) => `${describePlace({ file, line })}: not valid YAML: ${cause}`).join("\n"),
  );
}

function causeOf({ code, message, pos: [offset] }: YAMLError, text: string): string {
  if (code === "TAB_AS_INDENT") return "indent with spaces, not tabs";
  if (code === "MULTIPLE_DOCS") return "a config is one document; remove the ---";
  if (code === "TAG_RESOLVE_FAILED" || /^[|>]/.test(text.slice(offset - 1, offset))) return NEEDS_QUOTES;
  if (/^.*\u00a0/.test(text.slice(offset))) return "the line has a non-breaking space; type it again";
  if (text.startsWith("${", offset - 1)) return "within { } or [ ], put an environment variable in quotes";
  return message.split(": ")[0];
}
