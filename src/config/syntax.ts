import {
  type Document,
  isMap,
  isScalar,
  type LineCounter,
  parseDocument,
  type Scalar,
  visit,
  type YAMLError,
} from "yaml";
import { describePlace, InputError } from "../errors.js";

const MAX_SHOWN = 5;
const NEEDS_QUOTES = "put a value that starts with !, *, | or > in quotes";

/** @throws InputError with one fault a line, none of which quotes a value: it may be a password. */
export function parseYaml(text: string, file: string, lines: LineCounter): Document {
  // The parser's own searches for a repeated key and for an anchor take quadratic time.
  const options = { lineCounter: lines, stringKeys: true, uniqueKeys: false, merge: false, prettyErrors: false };
  const document = parseDocument(text, options);
  const faults = new Map<number, string>();
  const note = (offset: number, cause: string): void => {
    const { line } = lines.linePos(offset);
    if (!faults.has(line)) faults.set(line, cause);
  };
  const anchors = new Set<string | undefined>();
  const repeatedKeys: Scalar[] = [];
  visit(document, {
    Value(_, node): void {
      anchors.add(node.anchor);
      const keys = new Set<unknown>();
      for (const { key } of isMap(node) ? node.items : []) {
        if (!isScalar(key)) continue;
        if (keys.has(key.value)) repeatedKeys.push(key);
        keys.add(key.value);
      }
    },
    Alias(_, { source, range }): void {
      if (!anchors.has(source)) note(range?.[0] ?? 0, `the alias has no anchor; ${NEEDS_QUOTES}`);
    },
  });
  // An unknown tag is only a warning to the parser, which then drops that part of the value.
  const unknownTags = document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED");
  for (const error of [...document.errors, ...unknownTags]) note(error.pos[0], causeOf(error, text));
  for (const { value, range } of repeatedKeys) note(range?.[0] ?? 0, `the key ${value} is given twice`);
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
