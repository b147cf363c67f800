// Times are milliseconds since the epoch. The fraction keeps whole microseconds, so that ticks order as they were sent.

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const UNITS_MS: Readonly<Record<string, number>> = { d: DAY_MS, h: HOUR_MS, m: MINUTE_MS, s: SECOND_MS, ms: 1 };

/** Reads `250ms`, `2s`, `5m`, `1.5h` or `1d`. */
export function parseDuration(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/.exec(text.trim());
  return match ? Math.round(Number(match[1]) * UNITS_MS[match[2]]) : undefined;
}

/** In the largest unit that divides the duration. */
export function formatDuration(durationMs: number): string {
  const [unit, sizeMs] = Object.entries(UNITS_MS).find(([, ms]) => durationMs >= ms && durationMs % ms === 0) ?? [
    "ms",
    1,
  ];
  return `${durationMs / sizeMs}${unit}`;
}

/** ISO 8601 in UTC, with microseconds only where there are any. */
export function formatTime(timeMs: number): string {
  const wholeMs = Math.floor(timeMs);
  const microseconds = Math.min(999, Math.round((timeMs - wholeMs) * 1000));
  const text = new Date(wholeMs).toISOString();
  return microseconds === 0 ? text : `${text.slice(0, -1)}${String(microseconds).padStart(3, "0")}Z`;
}

/** `YYYY-MM-DD` in UTC. */
export function formatDate(timeMs: number): string {
  return new Date(timeMs).toISOString().slice(0, 10);
}

/** An epoch in s, ms, µs or ns. The unit follows from the size, which settles it for 1973 to 5138. */
export function parseEpoch(epoch: number): number | undefined {
  if (!(epoch >= 1e8 && epoch < 1e20)) return undefined;
  if (epoch < 1e11) return Math.round(epoch * 1e6) / 1000;
  if (epoch < 1e14) return Math.round(epoch * 1000) / 1000;
  // A double holds nanoseconds only to the nearest 256, which may fall just short of the microsecond that was sent.
  return Math.floor(epoch < 1e17 ? epoch : epoch / 1000 + 0.25) / 1000;
}

/** Midnight UTC of a calendar date, or undefined for a date such as 30 February. */
export function utcMidnight(year: number, month: number, day: number): number | undefined {
  if (!(year >= 1000 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  const timeMs = Date.UTC(year, month - 1, day);
  return day <= 28 || timeMs < Date.UTC(year, month, 1) ? timeMs : undefined;
}

/** `YYYY-MM-DD`, as midnight UTC. */
export function parseDate(text: string): number | undefined {
  return parseIsoTime(`${text}T00:00Z`);
}

const ISO_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d(?::?\d\d)?)$/;
const ZERO = "0".charCodeAt(0);

/**
 * An ISO 8601 time with `Z` or an offset. `Date.parse` would drop microseconds, accept 30 February and read a time
 * without a zone in the machine's own.
 */
export function parseIsoTime(text: string): number | undefined {
  if (!ISO_TIME.test(text)) return undefined;
  const midnightMs = utcMidnight(digits(text, 0, 4), digits(text, 5, 2), digits(text, 8, 2));
  const hour = digits(text, 11, 2);
  const minute = digits(text, 14, 2);
  const hasSeconds = text[16] === ":";
  const second = hasSeconds ? digits(text, 17, 2) : 0;
  let cursor = hasSeconds ? 19 : 16;
  let microseconds = 0;
  if (text[cursor] === ".") {
    for (let weight = 1e5; text[++cursor] >= "0" && text[cursor] <= "9"; weight /= 10) {
      if (weight >= 1) microseconds += weight * digits(text, cursor, 1);
    }
  }
  const offsetMs = zoneOffsetMs(text, cursor);
  if (midnightMs === undefined || offsetMs === undefined || hour > 23 || minute > 59 || second > 59) return undefined;
  const wholeMs = midnightMs + hour * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS - offsetMs;
  return (wholeMs * 1000 + microseconds) / 1000;
}

function zoneOffsetMs(text: string, start: number): number | undefined {
  if (text[start] === "Z") return 0;
  const hours = digits(text, start + 1, 2);
  const minutes = text.length > start + 3 ? digits(text, text.length - 2, 2) : 0;
  if (hours > 14 || minutes > 59) return undefined;
  return (text[start] === "-" ? -1 : 1) * (hours * HOUR_MS + minutes * MINUTE_MS);
}

function digits(text: string, start: number, count: number): number {
  let value = 0;
  for (let i = start; i < start + count; i++) value = value * 10 + text.charCodeAt(i) - ZERO;
  return value;
}
