// The pass through a file that finds its faults, its order and what its prices amount to.
import { InputError } from "../../../src/errors.js";
import { MAX_SORTED_PRICES } from "../limits.js";
import { compounded } from "../price-meaning/returns.js";
import type { PriceStudy } from "../price-meaning/study.js";
import type { Table } from "../table/table.js";
import { count } from "../wording.js";
import { withoutRepeats } from "./repeats.js";
import { RowOrder } from "./row-order.js";
import { type LinedBatch, type Reading, readTicks } from "./row-reader.js";
import { Skips } from "./skips.js";
import { SortedTicks } from "./sorted-ticks.js";
import { Summary } from "./summary.js";

interface Survey {
  readonly summary: Summary;
  readonly study: PriceStudy;
  readonly skips: Skips;
  readonly orderNotes: readonly string[];
  /** The usable ticks, in their final order. */
  ticks(): AsyncIterable<LinedBatch> | Iterable<LinedBatch>;
}

/** A file that is said to hold returns, once those are compounded. */
export async function asPrices(read: Survey, { format, path }: Table, newStudy: () => PriceStudy): Promise<Survey> {
  if (format.returns === undefined) return read;
  const ticks = await compounded(read.ticks, format.returns, path);
  return { ...read, ...(await summarised(ticks(), newStudy())), ticks };
}

async function summarised(
  batches: ReturnType<Survey["ticks"]>,
  study: PriceStudy,
): Promise<Pick<Survey, "summary" | "study">> {
  const summary = new Summary();
  for await (const lined of batches) {
    summary.add(lined.batch);
    study.add(lined);
  }
  return { summary, study };
}

export async function survey(reading: Reading, newStudy: () => PriceStudy): Promise<Survey> {
  const { areCloses, table } = reading;
  const usable = (batches: ReturnType<Survey["ticks"]>, skips: Skips): ReturnType<Survey["ticks"]> =>
    areCloses ? withoutRepeats(batches, table.path, skips) : batches;
  const [summary, skips, order, study] = [new Summary(), new Skips(), new RowOrder(), newStudy()];
  for await (const { batch, lines } of usable(readTicks(reading, skips), skips)) {
    study.add({ batch, lines });
    summary.add(batch);
    order.add(batch);
    if (areCloses && order.stepsBack > 0) requireSortable(table.path, summary.ticks);
  }
  requireUsable(table.path, summary.ticks, skips);
  const disorder = order.disorder(summary.symbols(), areCloses);
  if (disorder === undefined) {
    const late = `Rows earlier than the row before, left in place as late arrivals: ${count(order.stepsBack)}.`;
    const ticks: Survey["ticks"] = () => usable(readTicks(reading, new Skips()), new Skips());
    return { summary, study, skips, orderNotes: order.stepsBack > 0 ? [late] : [], ticks };
  }

  requireSortable(table.path, summary.ticks);
  const sorted = new SortedTicks(summary.ticks, areCloses, disorder === "newest first");
  for await (const batch of usable(readTicks(reading, new Skips()), new Skips())) sorted.add(batch);
  const inOrder = await summarised(usable(sorted.batches(), skips), newStudy());
  const orderNotes = [`The rows are ${disorder}, and were sorted by time.`];
  return { ...inOrder, skips, orderNotes, ticks: () => usable(sorted.batches(), new Skips()) };
}

function requireUsable(file: string, ticks: number, skips: Skips): void {
  if (skips.firstFault && skips.faults > ticks) {
    const { cause, line } = skips.firstFault;
    throw new InputError(`${cause}; ${count(skips.faults)} rows are unreadable and ${count(ticks)} usable`, {
      file,
      line,
    });
  }
  if (ticks > 0) return;
  const reasons = skips.list().map(({ reason, rows }) => `${reason}: ${count(rows)}`);
  throw new InputError(`no row has a usable price (${reasons.join(", ")})`, { file });
}

function requireSortable(file: string, ticks: number): void {
  if (ticks <= MAX_SORTED_PRICES) return;
  const cause = `the rows are not in time order, and at most ${count(MAX_SORTED_PRICES)} prices can be sorted`;
  throw new InputError(`${cause}; sort the file oldest first, or split it`, { file });
}
