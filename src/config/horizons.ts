import type { Definition, Horizon } from "../definition/definition.js";
import { isRoundTheClock, sessionsOf } from "../definition/market-setup.js";
import { Calendar } from "../market/hours/calendar.js";
import { rulesOf } from "../market/hours/session.js";
import { barsOn, TYPICAL_DAYS } from "../market/hours/trading-days.js";
import { DAY_MS, formatDuration, parseDuration } from "../market/time.js";
import type { Fault, Path } from "./faults.js";

/** Every bar of a horizon is simulated on every bar. */
const MAX_HORIZON_BARS = 1500;

export function defineHorizon(label: string, barMs: number, refuse: (message: string) => void): Horizon {
  if (label === "close") return { label, bars: "close" };
  const durationMs = /^\d+$/.test(label) ? Number(label) * barMs : (parseDuration(label) ?? Number.NaN);
  const bars = durationMs / barMs;
  // A daily bar is a trading day already.
  const days = barMs < DAY_MS && label.trim().endsWith("d") ? durationMs / DAY_MS : undefined;
  if (bars < 1 || !(Number.isInteger(bars) || Number.isInteger(days)))
    refuse(`must be a whole number of ${formatDuration(barMs)} bars`);
  return { label, bars: Math.ceil(bars) || 1, ...(days && { days }) };
}

export function checkHorizons(definition: Definition, refuse: (path: Path, message: string) => void): void {
  const { horizons, barMs } = definition;
  if (new Set(horizons.map(({ label }) => label)).size < horizons.length) refuse(["horizons"], "lists a horizon twice");
  const calendars = regularCalendarsOf(definition);
  for (const [i, { bars, days }] of horizons.entries()) {
    const most =
      bars === "close"
        ? Math.max(...calendars.map((calendar) => barsADay([calendar], barMs)))
        : Math.min(bars, days === undefined ? bars : days * barsADay(calendars, barMs));
    if (most > MAX_HORIZON_BARS) refuse(["horizons", i], `is more than ${MAX_HORIZON_BARS} bars; use a longer bar`);
  }
}

/** The horizons that meant something else to release 0.1.0, whose day was 24 hours of open time. */
export function shortenedHorizons(definition: Definition): Fault[] {
  if (isRoundTheClock(definition)) return [];
  const { horizons, barMs } = definition;
  return horizons.flatMap(({ label, bars, days }, i) => {
    if (days === undefined) return [];
    const shortest = Math.min(...regularCalendarsOf(definition).map((calendar) => barsADay([calendar], barMs)));
    const now = Math.ceil(days * shortest);
    const message = `${label} counts trading days, and is as few as ${now} bars. Release 0.1.0 took it for ${bars} bars: write ${bars} to keep that`;
    return now === bars ? [] : [{ path: ["horizons", i], message }];
  });
}

function regularCalendarsOf(definition: Definition): Calendar[] {
  const rules = sessionsOf(definition).map(({ base }) => rulesOf({ base, holidays: [], earlyCloses: [] }));
  return [...new Map(rules.map((own) => [own.id, new Calendar(own)])).values()];
}

function barsADay(calendars: readonly Calendar[], barMs: number): number {
  return Math.max(...TYPICAL_DAYS.slice(0, 7).map((day) => barsOn(day, calendars, barMs)));
}
