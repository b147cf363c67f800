import { InputError } from "../../../src/errors.js";
import { isRecord } from "../../../src/market/json-message.js";
import { MAX_COLUMNS } from "../limits.js";
import { count } from "../wording.js";
import type { Lines } from "./lines.js";
import type { Cell, Row, RowSource } from "./rows.js";

type JsonObject = Record<string, unknown>;

export function looksLikeJson(firstLines: readonly string[]): boolean {
  const objects = firstLines.filter((line) => /^\s*(?:\[\s*)?\{\s*"/.test(line));
  return 2 * objects.length >= firstLines.length || /^\s*[[{]\s*$/.test(firstLines[0]);
}

/** Takes a pass of its own to gather the keys, since any line may bring a new one. */
export async function jsonRows(file: string, lines: () => AsyncIterable<Lines>): Promise<RowSource> {
  const found = new Set<string>();
  for await (const { firstLine, texts } of lines()) {
    texts.forEach((text, index) => {
      const line = firstLine + index;
      if (found.size === 0 && /^(?:[[{]|\[? ?\{.*\},)$/.test(text.trim())) {
        throw new InputError("this JSON runs over several lines; write one object a line", { file, line });
      }
      for (const object of objectsIn(text) ?? []) for (const key in object) found.add(key);
      if (found.size > MAX_COLUMNS) {
        throw new InputError(`the objects have more than the limit of ${count(MAX_COLUMNS)} keys`, { file, line });
      }
    });
  }
  if (found.size === 0) throw new InputError("no line is a valid JSON object", { file, line: 1 });
  const keys = [...found];
  return { keys, chunks: () => rowsOf(lines(), keys) };
}

const MAX_CHUNK_CELLS = 1 << 18;

async function* rowsOf(lines: AsyncIterable<Lines>, keys: readonly string[]): AsyncGenerator<Row[]> {
  for await (const { firstLine, texts } of lines) {
    const rows: Row[] = [];
    for (const [index, text] of texts.entries()) {
      const line = firstLine + index;
      const objects = objectsIn(text);
      if (!objects) rows.push({ line, cells: [text], fault: "the line is not a valid JSON object" });
      for (const object of objects ?? []) {
        rows.push({ line, cells: keys.map((key) => cellOf(object[key])) });
        if (rows.length * keys.length > MAX_CHUNK_CELLS) yield rows.splice(0);
      }
    }
    yield rows;
  }
}

function objectsIn(text: string): JsonObject[] | undefined {
  const trimmed = text.trim();
  if (trimmed === "") return [];
  try {
    const value: unknown = JSON.parse(trimmed);
    const items: unknown[] = Array.isArray(value) ? value : [value];
    return items.every((item): item is JsonObject => isRecord(item) && !Array.isArray(item)) ? items : undefined;
  } catch {
    return undefined;
  }
}

/** A nested value is never walked, so its depth does no harm. */
function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (typeof value === "string") return value.trim();
  if (typeof value === "boolean") return String(value);
  return isRecord(value) ? "(nested value)" : "";
}
