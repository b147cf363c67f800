import { readTime } from "../json-message.js";
import { parseIsoTime, SECOND_MS } from "../time.js";
import { CAPITAL_Z, COLON, NINE, POINT, ZERO } from "./ascii.js";
import type { JsonCursor } from "./json-cursor.js";

const MINUTE_LENGTH = "YYYY-MM-DDTHH:MM".length;
const SECOND_LENGTH = "YYYY-MM-DDTHH:MM:SS".length;
const MAX_DECIMALS = 9;
const MICROSECOND_WEIGHTS = [1e5, 1e4, 1e3, 100, 10, 1, 0, 0, 0];

/** `readTime` for a cursor's last string. A tick is mostly in the minute of the one before, which is read only once. */
export class TimeReader {
  private readonly minute = new Uint8Array(MINUTE_LENGTH);
  private minuteMs: number | undefined;

  timeAt(cursor: JsonCursor): number | undefined {
    const microseconds = microsecondsIntoMinute(cursor);
    if (microseconds === undefined) return readTime(cursor.numberInString() ?? cursor.string);
    if (!cursor.has(this.minute, cursor.start)) {
      this.minute.set(cursor.bytes.subarray(cursor.start, cursor.start + MINUTE_LENGTH));
      this.minuteMs = parseIsoTime(`${cursor.string.slice(0, MINUTE_LENGTH)}Z`);
    }
    return this.minuteMs === undefined ? undefined : (this.minuteMs * 1000 + microseconds) / 1000;
  }
}

/** Undefined unless the string ends as `:SSZ` or `:SS.fffZ` does, straight after the place of the minutes. */
function microsecondsIntoMinute({ bytes, start, end }: JsonCursor): number | undefined {
  const point = start + SECOND_LENGTH;
  const decimals = end - 1 - (point + 1);
  if (end <= point || bytes[end - 1] !== CAPITAL_Z || bytes[start + MINUTE_LENGTH] !== COLON) return undefined;
  if (end - 1 > point && (bytes[point] !== POINT || decimals === 0 || decimals > MAX_DECIMALS)) return undefined;
  if (!isDigit(bytes[point - 2]) || !isDigit(bytes[point - 1])) return undefined;
  const second = 10 * (bytes[point - 2] - ZERO) + (bytes[point - 1] - ZERO);
  let microseconds = second * SECOND_MS * 1000;
  for (let i = 0; i < decimals; i++) {
    const code = bytes[point + 1 + i];
    if (!isDigit(code)) return undefined;
    microseconds += MICROSECOND_WEIGHTS[i] * (code - ZERO);
  }
  return second < 60 ? microseconds : undefined;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}
