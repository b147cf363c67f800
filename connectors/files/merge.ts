import { TickBatch } from "../../src/market/ticks.js";
import { DAY_MS } from "../../src/market/time.js";
import { BATCH_TICKS } from "./limits.js";
import type { PlaceDate, PriceFile } from "./prices.js";

/** The files' ticks in time order. Each file keeps its own order, and on a tie the earlier file goes first. */
export async function* mergedBatches(files: readonly PriceFile[], placeDate?: PlaceDate): AsyncGenerator<TickBatch> {
  if (files.length === 1) return yield* files[0].batches(placeDate);
  const cursors = files.map((file, rank) => new Cursor(file.batches(placeDate)[Symbol.asyncIterator](), rank));
  try {
    const queue: Cursor[] = [];
    for (const cursor of cursors) if (await cursor.load()) enqueue(queue, cursor);
    let merged = new TickBatch(queue.at(-1)?.batch.areCloses);
    for (let cursor = queue.pop(); cursor; cursor = queue.pop()) {
      const { batch, index } = cursor;
      if (merged.areCloses !== batch.areCloses || merged.length + merged.rejections.length >= BATCH_TICKS) {
        yield merged;
        merged = new TickBatch(batch.areCloses);
      }
      if (index === 0) merged.rejections.push(...batch.rejections);
      if (index < batch.length) merged.addFrom(batch, index);
      if (cursor.advance() || (await cursor.load())) enqueue(queue, cursor);
    }
    if (merged.length + merged.rejections.length > 0) yield merged;
  } finally {
    await Promise.all(cursors.map((cursor) => cursor.close()));
  }
}

/** The queue has the cursor that is due next at its end. */
function enqueue(queue: Cursor[], cursor: Cursor): void {
  let low = 0;
  for (let high = queue.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((queue[middle].dueMs - cursor.dueMs || queue[middle].rank - cursor.rank) > 0) low = middle + 1;
    else high = middle;
  }
  queue.splice(low, 0, cursor);
}

const LOOKAHEAD_TICKS = 8;

/** A place in one file. */
class Cursor {
  batch = new TickBatch();
  index = 0;
  /** When the tick at `index` takes its turn. */
  dueMs = Number.NEGATIVE_INFINITY;
  private upcoming: IteratorResult<TickBatch> | undefined;
  /** The batch's times, and the first few of the next. */
  private timesMs: number[] = [];
  private reachedMs: number | undefined;

  constructor(
    private readonly batches: AsyncIterator<TickBatch>,
    readonly rank: number,
  ) {}

  /** Moves to the next batch, if there is one. */
  async load(): Promise<boolean> {
    const current = this.upcoming ?? (await this.batches.next());
    if (current.done) return false;
    this.upcoming = await this.batches.next();
    this.batch = current.value;
    this.timesMs = this.batch.timesMs.concat(
      this.upcoming.done ? [] : this.upcoming.value.timesMs.slice(0, LOOKAHEAD_TICKS),
    );
    this.index = 0;
    if (this.batch.length > 0) this.schedule();
    return true;
  }

  /** Moves to the batch's next tick, if there is one. */
  advance(): boolean {
    if (++this.index >= this.batch.length) return false;
    this.schedule();
    return true;
  }

  async close(): Promise<void> {
    await this.batches.return?.();
  }

  /** A tick dated too far ahead goes when the ticks behind it are due. Late ones behind it do not hurry it. */
  private schedule(): void {
    const { timesMs, index } = this;
    this.dueMs = timesMs[index];
    if (this.batch.areCloses) return;
    this.reachedMs ??= median(timesMs.slice(0, LOOKAHEAD_TICKS + 1)) - 7 * DAY_MS;
    for (let i = Math.min(index + LOOKAHEAD_TICKS, timesMs.length - 1); i > index; i--) {
      if (timesMs[i] >= this.reachedMs && timesMs[i] < this.dueMs) this.dueMs = timesMs[i];
    }
    this.reachedMs = Math.max(this.reachedMs, this.dueMs);
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[(values.length - 1) >> 1];
}
