import type { MonitorEvent } from "../../src/engine/events.js";
import type { LossCause } from "../../src/pipeline/ports.js";
import { Damage, type Database } from "./database.js";
import type { SqliteOutbox } from "./outbox.js";
import { ROW_COLUMNS, type Row, STREAMS, type Stream } from "./outbox-rows.js";

/** The most that one transaction takes on, so that it is short and needs little of the write-ahead log. */
const STEP_BYTES = 2 << 20;
const STEP_ROWS = 500;
/** A thinned row takes in those after it until it is this large, so that there are few. */
const THINNED_ROW_BYTES = 32 << 10;
/** A row without this has no alert, and need not be parsed. */
const ALERT = '"type":"alert"';

/** The marks between which lies a batch that a sink may be delivering. It is never shed, so a retry gets the same. */
type Held = readonly [after: number, upTo: number];

/** Keeps the outbox within its cap. The oldest figures go first, and alerts only once there is nothing else. */
export class Shedding {
  /** Gives up a little more than is needed, so that it is not due at every commit. */
  private readonly leastBytes: number;

  constructor(
    private readonly database: Database,
    private readonly outbox: SqliteOutbox,
    private readonly maxBytes: number,
  ) {
    this.leastBytes = Math.min(maxBytes / 50, STEP_BYTES);
  }

  /** By how much the outbox is over its cap, not counting the batch of each sink. */
  get excessBytes(): number {
    const { rows } = this.outbox;
    let excess = rows.bytes - this.maxBytes;
    if (excess <= 0) return 0;
    for (const stream of STREAMS) {
      let counted = 0;
      for (const [after, upTo] of this.heldIn(stream)) {
        excess -= rows.bytesBetween(stream, Math.max(after, counted), upTo);
        counted = Math.max(counted, upTo);
      }
    }
    return Math.max(0, excess);
  }

  /**
   * Takes one step, within the caller's transaction. Returns whether there was anything to do.
   * @param diskShortBytes How much more room the disk needs. That is no reason to lose an alert.
   */
  step(diskShortBytes: number): boolean {
    const excess = this.excessBytes;
    if (excess === 0 && diskShortBytes <= 0) return false;
    const wanted = Math.min(STEP_BYTES, Math.max(excess, diskShortBytes, this.leastBytes));
    return (
      this.outbox.expire(Number.NEGATIVE_INFINITY, STEP_BYTES) ||
      this.shedFigures(wanted, excess > 0 ? "cap" : "disk") ||
      (excess > 0 && this.shedAlerts(wanted))
    );
  }

  private shedFigures(wantedBytes: number, cause: LossCause): boolean {
    const { outbox } = this;
    const held = this.heldIn("events");
    const first = this.firstRow("events", held, "AND mark NOT IN (SELECT mark FROM outbox_thinned WHERE stream = ?1)");
    if (!first) return false;
    const run = this.runFrom("events", first, held, wantedBytes);
    const previous = this.smallRowBefore(first, held);
    if (previous) run.unshift(previous);
    const alerts: MonitorEvent[][] = [];
    for (const { mark } of run) {
      const json = outbox.rows.read("events", mark);
      if (json instanceof Damage) {
        outbox.giveUp("events", mark, json);
        return true;
      }
      const events: MonitorEvent[] = json.includes(ALERT) ? JSON.parse(json.toString()) : [];
      alerts.push(events.filter(({ type }) => type === "alert"));
    }
    outbox.thin("events", outbox.rows.markBefore("events", run[0].mark), run[run.length - 1], alerts.flat(), cause);
    return true;
  }

  /** A sink of all events loses its alerts before one that is there for nothing else. */
  private shedAlerts(wantedBytes: number): boolean {
    const { outbox } = this;
    return STREAMS.some((stream) => {
      const held = this.heldIn(stream);
      const first = this.firstRow(stream, held);
      const last = first && this.runFrom(stream, first, held, wantedBytes).at(-1);
      if (last) outbox.thin(stream, outbox.rows.markBefore(stream, first.mark), last, [], "cap_alerts");
      return last !== undefined;
    });
  }

  /** In order. */
  private heldIn(stream: Stream): Held[] {
    const { outbox } = this;
    const marks = outbox.sinksOf(stream).map(({ mark }) => mark);
    return marks.sort((a, b) => a - b).map((mark) => [mark, outbox.batchAfter(stream, mark).at(-1) ?? mark]);
  }

  /** The oldest that is not held. */
  private firstRow(stream: Stream, held: readonly Held[], condition: string = ""): Row | undefined {
    const sql = `SELECT ${ROW_COLUMNS} FROM outbox WHERE stream = ?1 AND mark > ?2 ${condition} ORDER BY mark LIMIT 1`;
    for (let after = 0; ; ) {
      const [row] = this.database.rows<Row>(sql, stream, after);
      const batch = row && batchOf(row, held);
      if (!batch) return row;
      after = batch[1];
    }
  }

  /** The rows from `first` that make up the bytes, and stop short of any sink's batch. */
  private runFrom(stream: Stream, first: Row, held: readonly Held[], wantedBytes: number): Row[] {
    const run = [first];
    let { bytes } = first;
    while (bytes < wantedBytes && run.length < STEP_ROWS) {
      const [row] = this.outbox.rows.list(stream, run[run.length - 1].mark, 1);
      if (!row || batchOf(row, held)) break;
      run.push(row);
      bytes += row.bytes;
    }
    return run;
  }

  private smallRowBefore({ mark }: Row, held: readonly Held[]): Row | undefined {
    const sql = `SELECT ${ROW_COLUMNS} FROM outbox WHERE stream = 'events' AND mark < ? ORDER BY mark DESC LIMIT 1`;
    const [row] = this.database.rows<Row>(sql, mark);
    return row && row.bytes < THINNED_ROW_BYTES && !batchOf(row, held) ? row : undefined;
  }
}

function batchOf({ mark }: Row, held: readonly Held[]): Held | undefined {
  return held.find(([after, upTo]) => mark > after && mark <= upTo);
}
