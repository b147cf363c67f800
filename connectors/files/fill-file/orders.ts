import { remembered } from "../../../src/math/remembered.js";
import { plainHeading } from "../table/headings.js";
import { LEVELS } from "../vendors/trade-words.js";
import type { FillColumns } from "./columns.js";
import { type Entry, textAt } from "./entries.js";
import type { Remarks } from "./remarks.js";

/** An order counts only where its executions are not listed too. The entries are in the file's order. */
export function countedOnce(entries: readonly Entry[], columns: FillColumns, remarks: Remarks): readonly Entry[] {
  if (columns.level === undefined) return columns.isFilledPart ? doubtRunningTotals(entries, columns) : entries;
  const isAt = (level: keyof typeof LEVELS) => (entry: Entry | undefined) =>
    entry !== undefined && LEVELS[level].test(plainHeading(textAt(entry, columns.level) ?? ""));
  const [isOrder, isExecution] = [isAt("order"), isAt("execution")];
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) remembered(groups, `${entry.portfolio}\n${entry.symbol}`, () => []).push(entry);
  const repeats = new Set<Entry>();
  for (const group of groups.values()) {
    const executions = group.filter(isExecution);
    const orderIds = new Set(executions.map((entry) => textAt(entry, columns.orderId)));
    const addsUp = Math.abs(unitsOf(group.filter(isOrder)) / unitsOf(executions) - 1) < 1e-9;
    for (const [i, entry] of group.entries()) {
      const orderId = textAt(entry, columns.orderId);
      const isListed =
        orderId === undefined || orderIds.has(undefined) ? isExecution(group[i + 1]) : orderIds.has(orderId);
      if (isOrder(entry) && (isListed || (addsUp && orderId === undefined))) repeats.add(entry);
    }
  }
  for (const entry of repeats) remarks.passOver(entry, "an order whose executions are listed");
  return entries.filter((entry) => !repeats.has(entry));
}

function unitsOf(entries: readonly Entry[]): number {
  return entries.reduce((sum, { quantity }) => sum + Math.abs(Number(quantity)), 0);
}

/** A log of an order's states repeats what has been filled so far. */
function doubtRunningTotals(entries: readonly Entry[], { status, orderId }: FillColumns): readonly Entry[] {
  if (status === undefined) return entries;
  const firstLines = new Map<string, number>();
  return entries.map((entry) => {
    const order = textAt(entry, orderId);
    const first =
      order === undefined ? entry.line : remembered(firstLines, `${order}\n${entry.symbol}`, () => entry.line);
    const fault = `its order is also on line ${first}, and what is filled may be a running total; keep one row for the order, with all that was filled`;
    return first === entry.line ? entry : { ...entry, fault: entry.fault ?? fault };
  });
}
