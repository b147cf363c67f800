import { z } from "zod";
import { dateText, dayOfText, listOf, textAs, timezone } from "../config-values.js";
import { parseClock, parseHours } from "../market/hours/clock-hours.js";
import { CALENDAR_NAMES } from "../market/hours/named-calendars.js";
import type { Session } from "../market/hours/session.js";

const WEEKDAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"] as const;
const HOURS_HINT = 'expected hours such as "09:30-16:00", or a list of them in order, within 24 hours';

const calendar = z.enum(CALENDAR_NAMES);

const described = z
  .strictObject({
    calendar: calendar.optional(),
    timezone: timezone.optional(),
    hours: listOf(z.string(HOURS_HINT), HOURS_HINT)
      .refine((ranges) => parseHours(ranges) !== undefined, HOURS_HINT)
      .optional(),
    weekdays: z
      .array(z.string().toLowerCase().pipe(z.enum(WEEKDAYS)))
      .min(1)
      .optional(),
    holidays: z.array(dateText).default([]),
    earlyCloses: z.record(dateText, textAs(parseClock, 'a time of day such as "13:00"')).default({}),
  })
  .transform((given, context): Session => {
    const { timezone: zone, hours, weekdays = WEEKDAYS.slice(1, 6) } = given;
    const weekly = zone &&
      hours && {
        timezone: zone,
        hours: parseHours(hours) ?? [],
        weekdays: weekdays.map((day) => WEEKDAYS.indexOf(day)).sort(),
      };
    const base = given.calendar ?? weekly;
    if (!base || (given.calendar && (zone || hours || given.weekdays))) {
      context.addIssue({
        code: "custom",
        message: "give either calendar, or timezone and hours (with weekdays if they are not Monday to Friday)",
      });
      return z.NEVER;
    }
    const earlyCloses = Object.entries(given.earlyCloses)
      .sort()
      .map(([date, minute]) => [dayOfText(date), minute] as const);
    return { base, holidays: given.holidays.toSorted().map(dayOfText), earlyCloses };
  });

export const session = z.union([
  calendar.transform((base): Session => ({ base, holidays: [], earlyCloses: [] })),
  described,
]);
