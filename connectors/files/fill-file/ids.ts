import { createHash } from "node:crypto";
import { basename } from "node:path";
import { formatTime } from "../../../src/market/time.js";
import type { FillColumns } from "./columns.js";
import { type Entry, textAt } from "./entries.js";

/**
 * Gives an id to each row that lacks one. Not by line, or after a restart the rows of the next day's file would pass for
 * repeats of the last one's. A broker puts new rows on top, so there it is by contents, with a count for equal rows.
 */
export function withIds(entries: readonly Entry[], path: string, columns: FillColumns): Entry[] {
  const counts = new Map<string, number>();
  return entries.map((entry) => {
    if (entry.id !== undefined) return entry;
    const start = `${basename(path)} ${entry.timeMs === undefined ? undefined : formatTime(entry.timeMs)}`;
    if (entry.isPlain && !columns.broker) return { ...entry, id: `${start} ${entry.place}` };
    const terms = [
      textAt(entry, columns.portfolio),
      textAt(entry, columns.symbols[0]),
      entry.action,
      entry.quantity,
      entry.price,
    ];
    const key = `${start} ${createHash("sha256").update(JSON.stringify(terms)).digest("hex").slice(0, 10)}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return { ...entry, id: `${key} ${counts.get(key)}` };
  });
}
