import { session } from "../../../src/config/session.js";
import { Calendar } from "../../../src/market/hours/calendar.js";
import { rulesOf } from "../../../src/market/hours/session.js";

/** From a session as a config spells it. */
export const calendarOf = (given) => new Calendar(rulesOf(session.parse(given)));

/** A UTC time such as 2026-03-06T14:30. */
export const utc = (text) => Date.parse(`${text}Z`);
export const minuteOf = (timeMs) => new Date(timeMs).toISOString().slice(0, 16);

export const TOKYO = { timezone: "Asia/Tokyo", hours: ["09:00-11:30", "12:30-15:30"] };
export const LONDON = { timezone: "Europe/London", hours: "08:00-16:30" };
