import type { Head } from "../../src/cluster/stored-state.js";
import type { StoredType } from "../../src/storage/stored-type.js";
import { isWithheld, type LogRecord, type Page, type PartitionLog } from "../kafka/partition-log.js";
import { Assembler, nameOf } from "./frames.js";

export const HEAD = "head";
export const CHECKPOINT = "checkpoint";
const FIRST_LOOK_BACK = 4;
const LONGEST_THROTTLE_MS = 60_000;

/** Sought from the end, so that the time taken does not depend on how far compaction has come. */
export async function readHead<Progress>(
  log: PartitionLog,
  type: StoredType<Head<Progress>>,
): Promise<Head<Progress> | undefined> {
  const start = await log.offsetOf("start");
  let end = await log.offsetOf("end");
  for (let span = FIRST_LOOK_BACK; end > start; span *= 2) {
    const from = Math.max(start, end - span);
    let latest: LogRecord | undefined;
    for await (const record of recordsOf(log, from, end)) if (nameOf(record) === HEAD) latest = record;
    if (latest) return new Assembler(type).add(latest);
    end = from;
  }
  return undefined;
}

/** It comes a page at a time, so heartbeats go on meanwhile. */
export async function readCheckpoint<State>(
  log: PartitionLog,
  type: StoredType<State>,
  { checkpointOffset }: Head<unknown>,
): Promise<State> {
  const assembler = new Assembler(type);
  let expected = checkpointOffset;
  for await (const record of recordsOf(log, checkpointOffset, await log.offsetOf("end"))) {
    if (Number(record.offset) !== expected++) break;
    const state = assembler.add(record);
    if (state) return state;
  }
  throw new Error(`the checkpoint at offset ${checkpointOffset} of ${log.topic} is not whole`);
}

async function nextPage(log: PartitionLog, offset: number): Promise<Page> {
  for (const startMs = performance.now(); performance.now() - startMs < LONGEST_THROTTLE_MS; ) {
    const page = await log.read(offset, 0);
    if (!isWithheld(page)) return page;
  }
  throw new Error(`the broker's quota has let nothing of ${log.topic} through for a minute; raise it`);
}

async function* recordsOf(log: PartitionLog, from: number, end: number): AsyncGenerator<LogRecord> {
  for (let offset = from; offset < end; ) {
    const { records, nextOffset, stableEnd } = await nextPage(log, offset);
    // Stepping over what a new leader does not yet show would yield an older head, and so events given twice.
    if (stableEnd < end) throw new Error(`${log.topic} is readable to offset ${stableEnd}, but was so to ${end}`);
    yield* records;
    // Compaction can leave batches with no record in them.
    offset = Math.max(nextOffset, offset + 1);
  }
}
