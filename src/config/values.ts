import { IANAZone } from "luxon";
import { z } from "zod";
import { parseDuration } from "../market/time.js";

const DURATION_HINT = "expected a duration with its unit, such as 500ms, 2s, 5m, 1h or 1d";

/** Text such as `5m`, read as milliseconds. */
export const duration = z.string({ error: DURATION_HINT }).transform((text, context) => {
  const durationMs = parseDuration(text);
  if (durationMs === undefined) context.addIssue({ code: "custom", message: DURATION_HINT });
  return durationMs ?? z.NEVER;
});

export const positiveDuration = duration.refine((durationMs) => durationMs > 0, "must be longer than zero");

export const text = z.string().min(1, "must not be empty");

export const timezone = z
  .string()
  .refine((name) => IANAZone.isValidZone(name), "expected a time zone such as UTC or America/New_York");
