import { IANAZone } from "luxon";
import { DAY_MS, formatTime, HOUR_MS, MINUTE_MS } from "../../../src/market/time.js";
import { stampParser } from "../table/date-spellings.js";
import { isNumeric } from "../table/number-spellings.js";
import type { Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { timeText } from "../table/time-columns.js";
import type { TimeReader } from "../table/times.js";
import { MARKET_ZONES } from "../vendors/price-rows.js";
import { settleWith } from "../wording.js";
import { type Layout, priceColumnsOf } from "./series.js";

export interface Dated {
  readonly times: TimeReader;
  readonly guesses: readonly string[];
}

/** Midnight in a zone east of Greenwich falls after this hour of the day before, in UTC. */
const EARLIEST_EASTERN_MS = 11 * HOUR_MS;
/** Markets that trade on Sundays close before this hour, so an earlier Sunday is no sign of a Monday. */
const SUNDAY_CLOSES_MS = 13 * HOUR_MS;
const [SUNDAY, SATURDAY] = [0, 6];

const clockOf = (timeMs: number): number => timeMs - Math.floor(timeMs / DAY_MS) * DAY_MS;
const nearestDate = (timeMs: number): number =>
  timeMs - clockOf(timeMs) + (clockOf(timeMs) < EARLIEST_EASTERN_MS ? 0 : DAY_MS);
const weekdayOf = (timeMs: number): number => new Date(timeMs).getUTCDay();

/** Reads daily rows that are stamped with their local midnight, written in UTC, as the dates that they are. */
export async function withLocalDates(table: Table, times: TimeReader, layout: Layout): Promise<Dated> {
  const { format, header, sample } = table;
  const asWritten = { times, guesses: [] };
  if (times.dateOnly || format.stamp === "end" || /close|(?<![a-z])end/i.test(header[times.columns.date]))
    return asWritten;
  const instants = await dailyInstants(table, times, layout);
  if (instants.length < (layout.kind === "ticks" ? 2 : 1)) return asWritten;
  const asDates = (note: string): Dated => ({ times: datesOf(times), guesses: [note] });
  const areMidnightsIn = (name: string): boolean => {
    const zone = IANAZone.create(name);
    return instants.every((timeMs) => timeMs + zone.offset(timeMs) * MINUTE_MS === nearestDate(timeMs));
  };
  const midnights = (zone: string): string =>
    `Every time is midnight in ${zone}, so each row is read as the close of that date.`;
  if (format.timezone && areMidnightsIn(format.timezone)) return asDates(midnights(format.timezone));

  // A time with an offset of its own, or on the clock of a zone that was named, is the hour that it says.
  const parse = stampParser("dmy");
  const isUtc = (row: Row): boolean => (parse(timeText(row, times.columns))?.offsetMs ?? 0) === 0;
  if (!sample.every(isUtc) || [...times.notes].some((note) => /^Clock times are in (?!UTC)/.test(note)))
    return asWritten;
  const hasWeekend = instants.some((timeMs) => [SUNDAY, SATURDAY].includes(weekdayOf(nearestDate(timeMs))));
  const sundays = instants.filter((timeMs) => weekdayOf(timeMs) === SUNDAY && nearestDate(timeMs) > timeMs);
  if (hasWeekend && sundays.length === 0 && instants.some((timeMs) => nearestDate(timeMs) > timeMs)) return asWritten;
  const zone = MARKET_ZONES.find(areMidnightsIn);
  const isKept = format.timezone === "UTC";
  if (zone === "America/New_York" && !isKept) return asDates(midnights(zone));
  const example = formatTime(sundays[0] ?? instants[0]);
  if (instants.length < 2) return asWritten;
  if (!isKept && !hasWeekend && sundays.some((timeMs) => clockOf(timeMs) >= SUNDAY_CLOSES_MS)) {
    const guess = `Times such as ${example} are taken for the local midnight${zone ? ` (as in ${zone})` : ""} that starts the next date`;
    return asDates(
      `${guess}, since the rows then fall on Monday to Friday; to keep them, ${settleWith("timezone", "UTC")}.`,
    );
  }
  if (zone === undefined) return asWritten;
  const doubt = `Times such as ${example} are read as written, but all are midnight in ${zone}`;
  return { times, guesses: [`${doubt}; if they stand for dates there, ${settleWith("timezone", zone)}.`] };
}

interface Seen {
  readonly firstMs: number;
  readonly lastMs: number;
}

/** The file's times, if each symbol has at most one a day, at one hour but for summer time. Else none. */
async function dailyInstants(table: Table, times: TimeReader, { series }: Layout): Promise<number[]> {
  const readTime = times.start();
  const instants = new Set<number>();
  const seen = new Map<string | number, Seen>();
  const priced = series.map((one) => ({ symbol: one.symbol, columns: priceColumnsOf(one) }));
  for await (const rows of table.chunks()) {
    for (const row of rows) {
      const timeMs = row.fault ? undefined : readTime(row);
      if (timeMs === undefined) continue;
      for (const { symbol, columns } of priced) {
        if (!columns.some((column) => isNumeric(row.cells[column] ?? ""))) continue;
        const key = typeof symbol === "string" ? symbol : row.cells[symbol];
        const { firstMs, lastMs }: Seen = seen.get(key) ?? { firstMs: timeMs, lastMs: timeMs };
        const isSameHour = [0, HOUR_MS, DAY_MS - HOUR_MS].includes(clockOf(timeMs - firstMs));
        const isSecondOfDay = timeMs !== lastMs && Math.abs(timeMs - lastMs) < DAY_MS - HOUR_MS;
        if (timeMs % (15 * MINUTE_MS) !== 0 || !isSameHour || isSecondOfDay) return [];
        seen.set(key, { firstMs, lastMs: timeMs });
        instants.add(timeMs);
      }
    }
  }
  return [...instants];
}

function datesOf(times: TimeReader): TimeReader {
  return {
    ...times,
    dateOnly: true,
    start() {
      const readTime = times.start();
      return (row) => {
        const timeMs = readTime(row);
        return timeMs === undefined ? undefined : nearestDate(timeMs);
      };
    },
  };
}
