import { parseIsoTime } from "../../src/market/time.js";

const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)-(\d\d:\d\d:\d\d(?:\.\d{1,9})?)(?:(?<=\.\d{9})\d{3})?$/;

/** FIX's UTCTimestamp, such as 20250512-13:31:03.250. */
export function parseTimestamp(text: string = ""): number | undefined {
  return TIMESTAMP.test(text) ? parseIsoTime(text.replace(TIMESTAMP, "$1-$2-$3T$4Z")) : undefined;
}
