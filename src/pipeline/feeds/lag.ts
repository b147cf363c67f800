import type { TickRules } from "../../market/bars/bar-builder.js";
import type { Calendar } from "../../market/hours/calendar.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../market/time.js";

/** Being behind by less than this is the ordinary delay of a network or a busy second. */
export const ORDINARY_LAG_MS = 30 * SECOND_MS;

export function maxLagOf({ maxLagMs, latenessMs }: TickRules, barMs: number): number {
  return maxLagMs ?? latenessMs + Math.max(barMs, ORDINARY_LAG_MS);
}

/** The age of the oldest trading that has not been read. A feed that has come as far as the close has no lag. */
export function lagAt(nowMs: number, eventTimeMs: number, calendars: readonly Calendar[]): number {
  if (eventTimeMs >= nowMs) return 0;
  return Math.max(0, nowMs - Math.min(...calendars.map((calendar) => calendar.openFrom(eventTimeMs))));
}

/** How long bars wait for a source that is down. One that can be read again is worth a longer wait. */
export function patienceFor(isLossy: boolean, { idleTimeoutMs }: TickRules): number {
  return isLossy ? idleTimeoutMs : 4 * idleTimeoutMs;
}

export function formatLag(lagMs: number): string {
  const units = [
    [DAY_MS, "d"],
    [HOUR_MS, "h"],
    [MINUTE_MS, "m"],
  ] as const;
  const [unitMs, unit] = units.find(([sizeMs]) => lagMs >= 2 * sizeMs) ?? [SECOND_MS, "s"];
  return `${Math.round(lagMs / unitMs)}${unit}`;
}
