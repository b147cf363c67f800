import { IANAZone } from "luxon";
import { z } from "zod";
import { dayOf } from "./market/hours/calendar.js";
import { MAX_SYMBOL_LENGTH } from "./market/ticks.js";
import { HOUR_MS, parseDate, parseDuration } from "./market/time.js";

/** Text that `read` turns into a value, or else a fault that says what was expected. */
export function textAs<T>(read: (text: string) => T | undefined, expected: string): z.ZodType<T, string> {
  const message = `expected ${expected}`;
  return z.string({ error: ({ input }) => (input === undefined ? undefined : message) }).transform((given, context) => {
    const value = read(given);
    if (value === undefined) context.addIssue({ code: "custom", message });
    return value ?? z.NEVER;
  });
}

/** Text such as `5m`, read as milliseconds. */
export const duration = textAs(parseDuration, "a duration with its unit, such as 500ms, 2s, 5m, 1h or 1d");

export const positiveDuration = duration.refine((durationMs) => durationMs > 0, "must be longer than zero");

export const shortWait = positiveDuration.refine((durationMs) => durationMs <= HOUR_MS, "must be at most 1h");

const BYTE_UNITS: Readonly<Record<string, number>> = {
  kb: 1e3,
  mb: 1e6,
  gb: 1e9,
  tb: 1e12,
  kib: 2 ** 10,
  mib: 2 ** 20,
  gib: 2 ** 30,
  tib: 2 ** 40,
};

/** Text such as `512MB`, read as bytes. */
export const byteSize = textAs((given) => {
  const [, count, unit] = /^(\d{1,9}(?:\.\d+)?) ?([kmgt]i?b)$/i.exec(given) ?? [];
  return unit === undefined ? undefined : Math.round(Number(count) * BYTE_UNITS[unit.toLowerCase()]);
}, "a size with its unit, such as 512MB, 2GB or 1GiB");

export const httpHeaders = z.record(
  z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, "is not a valid header name"),
  z.string().regex(/^[\t -~]*$/, "must be one line of ASCII text"),
);

export const text = z.string().min(1, "must not be empty");

/** Of a portfolio, model, limit or scenario. It becomes a label of metrics. */
export const name = text.max(128);

export const symbol = text.max(MAX_SYMBOL_LENGTH);

/** Small enough that squares of products stay finite. */
export const amount = z.number().min(-1e18).max(1e18);

export const positiveAmount = amount.positive();

export const dateText = z
  .string()
  .refine((given) => parseDate(given) !== undefined, "expected a date such as 2025-12-25");

export function dayOfText(date: string): number {
  return dayOf(parseDate(date) ?? Number.NaN);
}

export const timezone = z
  .string()
  .refine((zone) => IANAZone.isValidZone(zone), "expected a time zone such as UTC or America/New_York");

/** One value, or a list of them. */
export function listOf<T, Input>(item: z.ZodType<T, Input>, expected?: string): z.ZodType<T[], Input | Input[]> {
  return z.union([z.array(item).min(1), item.transform((only) => [only])], expected);
}
