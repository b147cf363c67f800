import { BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "./scan/ascii.js";
import { parseDate, parseEpoch, parseIsoTime } from "./time.js";

export const MAX_NESTING = 16;
const OVERSIZED_SAMPLE_BYTES = 1024;

/** Undefined for a message that is too large, too deep or not JSON, which is then rejected. */
export function parseMessage(
  bytes: Buffer,
  maxBytes: number,
  batch: { reject(reason: "oversized" | "malformed", raw: string): void },
): unknown {
  if (bytes.length > maxBytes) return batch.reject("oversized", bytes.toString("utf8", 0, OVERSIZED_SAMPLE_BYTES));
  const text = bytes.toString("utf8");
  if (isTooDeep(text)) return batch.reject("oversized", text);
  try {
    return JSON.parse(text);
  } catch {
    return batch.reject("malformed", text);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** Beyond any real price or quantity, and small enough that squares of products stay finite. */
const MAX_MAGNITUDE = 1e20;

/** A JSON number or a decimal in a string. `Number` alone would read "" as 0 and "0x10" as 16. */
export function readNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && DECIMAL.test(value) ? Number(value) : value;
  return typeof number === "number" && Math.abs(number) < MAX_MAGNITUDE ? number : undefined;
}

export function readTime(value: unknown): number | undefined {
  const epoch = readNumber(value);
  if (epoch !== undefined) return parseEpoch(epoch);
  if (typeof value !== "string") return undefined;
  return value.length === "YYYY-MM-DD".length ? parseDate(value) : parseIsoTime(value);
}

/** Checked before parsing, because deep nesting overflows the stack of whatever walks the result. */
function isTooDeep(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) inString = !inString;
    else if (inString) i += code === BACKSLASH ? 1 : 0;
    else if (code === CLOSE_BRACKET || code === CLOSE_BRACE) depth--;
    else if ((code === OPEN_BRACKET || code === OPEN_BRACE) && ++depth > MAX_NESTING) return true;
  }
  return false;
}
