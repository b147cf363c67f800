import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Calendar, dayOf } from "../../src/market/hours/calendar.js";
import { NAMED_CALENDARS } from "../../src/market/hours/named-calendars.js";
import { DAY_MS, formatDate, HOUR_MS } from "../../src/market/time.js";
import { dataPath } from "../support/market-data.js";

const calendar = new Calendar(NAMED_CALENDARS.XNYS);
const dateOf = ({ day }) => formatDate(day * DAY_MS);

function rowsOf(name) {
  const bytes = readFileSync(dataPath(name));
  const lines = String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes)
    .trim()
    .split("\n");
  return lines.slice(1).map((line) => line.split(","));
}

function sessions(first, last) {
  const [from, to] = [first, last].map((time) => dayOf(Date.parse(time)));
  return Array.from({ length: to - from + 1 }, (_, i) => calendar.periodsOn(from + i)).flat();
}

test("XNYS trades on exactly the 8,313 dates of the daily prices from 1990 to 2022", () => {
  const dates = rowsOf("daily/us-20-stocks-1990-2022.csv").map(([date]) => date);
  expect(sessions(dates[0], dates.at(-1)).map(dateOf)).toEqual(dates);
});

test.each([
  ["us-stocks-5m.csv.gz", 5, 206, ["2025-07-03", "2025-11-28", "2025-12-24"]],
  ["us-stocks-1m.csv.gz", 1, 120, ["2025-11-28", "2025-12-24"]],
])("XNYS has the sessions, opens and closes of %s", (name, minutes, count, halfDays) => {
  const rows = rowsOf(`intraday/${name}`);
  const volumes = new Map();
  for (const row of rows) volumes.set(Date.parse(row[0]), (volumes.get(Date.parse(row[0])) ?? 0) + Number(row[6]));
  const periods = sessions(rows[0][0], rows.at(-1)[0].slice(0, 10));
  expect(periods).toHaveLength(count);
  const middays = new Set(rows.filter(([time]) => time.slice(11, 13) === "16").map(([time]) => time.slice(0, 10)));
  expect(periods.map(dateOf)).toEqual([...middays]);
  expect(periods.filter(({ openMs, closeMs }) => closeMs - openMs < 6.5 * HOUR_MS).map(dateOf)).toEqual(halfDays);
  const barMs = minutes * 60_000;
  const volumeAt = (timeMs) => volumes.get(timeMs) ?? 0;
  for (const period of periods) {
    expect(volumeAt(period.openMs), dateOf(period)).toBeGreaterThan(2 * volumeAt(period.openMs - barMs));
    // The bar that starts at the close holds the auction, so the one after it shows the market shut.
    expect(volumeAt(period.closeMs - barMs), dateOf(period)).toBeGreaterThan(2 * volumeAt(period.closeMs + barMs));
  }
});
