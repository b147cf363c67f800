import type { MonitorEvent } from "../../src/engine/events.js";
import { Losses } from "../../src/pipeline/delivery/losses.js";
import type { Log, LossCause, Outbox, Recipient } from "../../src/pipeline/ports.js";
import { Damage, type Database } from "./database.js";
import { structuralFaults } from "./format.js";
import { OutboxRows, type Row, STREAMS, type Stream } from "./outbox-rows.js";

export interface SinkRow {
  readonly name: string;
  readonly stream: Stream;
  /** How many of its stream's events the sink has passed. */
  readonly mark: number;
  readonly dropped: number;
}

const BATCH_EVENTS = 5000;
const BATCH_ROWS = 200;

const streamOf = ({ alertsOnly }: Recipient): Stream => (alertsOnly ? "alerts" : "events");

/** Undelivered events, and each sink's place among them. */
export class SqliteOutbox implements Outbox<MonitorEvent> {
  readonly rows: OutboxRows;
  readonly losses: Losses;
  hasMetDamage = false;
  /** Of an event in the latest row. */
  meanBytes = 1;
  private readonly streams: readonly Stream[];
  /** The newest row of each stream, so that a sink that keeps up need not have it read back. */
  private readonly newest = new Map<Stream, { readonly records: readonly MonitorEvent[]; readonly mark: number }>();

  /** A new sink starts with the next event. */
  constructor(
    private readonly database: Database,
    sinks: readonly Recipient[],
    private readonly log: Log,
  ) {
    // It is small, and a sink that its index hid would start afresh without a word.
    const [fault] = structuralFaults(database, "integrity_check", "sinks");
    if (fault) throw new Damage(database.path, fault);
    const rows = new OutboxRows(database);
    this.rows = rows;
    this.losses = new Losses(log);
    this.streams = [...new Set(sinks.map(streamOf))];
    database.transaction(() => {
      for (const sink of sinks)
        database.run(
          "INSERT OR IGNORE INTO sinks VALUES (?, ?, ?, 0)",
          sink.name,
          streamOf(sink),
          rows.head(streamOf(sink)),
        );
      for (const { name, stream, mark } of database.rows<SinkRow>("SELECT * FROM sinks")) {
        if (sinks.some((sink) => sink.name === name && streamOf(sink) === stream)) continue;
        const waiting = rows.count(stream, mark, rows.head(stream));
        if (waiting > 0) log.warn(`Sink ${name} is no longer in the config, and ${waiting} events never reached it`);
        database.run("DELETE FROM sinks WHERE name = ? AND stream = ?", name, stream);
      }
    });
  }

  /** Within the caller's transaction. Returns the bytes added. */
  add(all: readonly MonitorEvent[], nowMs: number): number {
    let added = 0;
    for (const stream of this.streams) {
      const events = stream === "events" ? all : all.filter(({ type }) => type === "alert");
      if (events.length === 0) continue;
      const mark = this.rows.head(stream) + events.length;
      this.newest.set(stream, { records: events, mark });
      const bytes = this.rows.insert(stream, mark, nowMs, events);
      this.meanBytes = bytes / events.length;
      added += bytes;
    }
    return added;
  }

  undelivered(sink: Recipient): { records: MonitorEvent[]; mark: number } | undefined {
    const { stream, mark } = this.rowOf(sink);
    const newest = this.newest.get(stream);
    // The head falls short of a row whose commit failed.
    if (newest && newest.mark - newest.records.length === mark && newest.mark === this.rows.head(stream))
      return { records: [...newest.records], mark: newest.mark };
    for (let marks = this.batchAfter(stream, mark); marks.length > 0; marks = this.batchAfter(stream, mark)) {
      const records: MonitorEvent[][] = [];
      for (const rowMark of marks) {
        const json = this.rows.read(stream, rowMark);
        if (json instanceof Damage) this.database.transaction(() => this.giveUp(stream, rowMark, json));
        else records.push(JSON.parse(json.toString()));
      }
      if (records.length === marks.length) {
        const batch = { records: records.flat(), mark: marks[marks.length - 1] };
        const absent = this.rows.count(stream, mark, batch.mark) - batch.records.length;
        if (absent !== 0) this.noteAbsent(sink, absent);
        return batch;
      }
      // Giving a row up must make headway, or this would never end.
      if (`${this.batchAfter(stream, mark)}` === `${marks}`)
        throw new Damage(this.database.path, "the outbox's index is wrong");
    }
    return undefined;
  }

  markDelivered(sink: Recipient, mark: number): void {
    const stream = streamOf(sink);
    this.database.transaction(() => {
      const before = this.passedMark(stream);
      this.database.run("UPDATE sinks SET mark = max(mark, ?) WHERE name = ? AND stream = ?", mark, sink.name, stream);
      this.rows.remove(stream, before, this.passedMark(stream));
    });
  }

  backlog(sink: Recipient): { waiting: number; dropped: number } {
    const { stream, mark, dropped } = this.rowOf(sink);
    return { waiting: this.rows.count(stream, mark, this.rows.head(stream)), dropped };
  }

  sinksOf(stream: Stream): SinkRow[] {
    return this.database.rows<SinkRow>("SELECT * FROM sinks WHERE stream = ?", stream);
  }

  /** Up to which every sink has passed the stream. */
  passedMark(stream: Stream): number {
    return this.database.number("SELECT min(mark) FROM sinks WHERE stream = ?", stream) ?? this.rows.head(stream);
  }

  /** The rows that a sink at this mark is given. Later rows only add to them. */
  batchAfter(stream: Stream, mark: number): number[] {
    return this.database
      .rows<{ mark: number }>(
        "SELECT mark FROM outbox WHERE stream = ?1 AND mark > ?2 AND mark <= max(?3, (SELECT min(mark) FROM outbox WHERE stream = ?1 AND mark > ?2)) ORDER BY mark LIMIT ?4",
        stream,
        mark,
        mark + BATCH_EVENTS,
        BATCH_ROWS,
      )
      .map((row) => row.mark);
  }

  /** Within the caller's transaction: leaves only `kept` between two marks, and charges the sinks that had yet to come. */
  thin(stream: Stream, after: number, last: Omit<Row, "bytes">, kept: readonly MonitorEvent[], cause: LossCause): void {
    const lost = this.rows.thin(stream, after, last, kept);
    if (this.newest.get(stream)?.mark === last.mark) this.newest.delete(stream);
    for (const sink of this.sinksOf(stream)) if (sink.mark < last.mark) this.charge(sink, lost, cause);
  }

  /** Within the caller's transaction. A damaged row would otherwise hold up its sinks for ever. */
  giveUp(stream: Stream, mark: number, damage: Damage): void {
    this.hasMetDamage = true;
    this.log.error(`The store is damaged (${damage.detail}). That row is passed over. Check the disk`);
    this.thin(stream, this.rows.markBefore(stream, mark), { mark, at_ms: 0 }, [], "damage");
  }

  /**
   * Within the caller's transaction: removes some of the rows that no sink needs, or that are older than `timeMs`.
   * Returns whether there were any.
   */
  expire(timeMs: number, maxBytes: number): boolean {
    return STREAMS.some((stream) => {
      const passed = this.passedMark(stream);
      const isOld = ({ mark, at_ms }: Row): boolean => mark <= passed || at_ms < timeMs;
      if (!this.rows.list(stream, 0, 1).some(isOld)) return false;
      let [upTo, bytes] = [0, 0];
      for (const row of this.rows.list(stream, 0, BATCH_ROWS)) {
        if (!isOld(row) || bytes >= maxBytes) break;
        [upTo, bytes] = [row.mark, bytes + row.bytes];
      }
      for (const sink of this.sinksOf(stream))
        if (sink.mark < upTo) this.charge(sink, this.rows.count(stream, sink.mark, upTo), "retention");
      this.database.run("UPDATE sinks SET mark = max(mark, ?) WHERE stream = ?", upTo, stream);
      this.rows.remove(stream, 0, upTo);
      return true;
    });
  }

  /** The marks tell how many events there should be, and so show a row that is gone or that the index hides. */
  private noteAbsent(sink: Recipient, count: number): void {
    this.hasMetDamage = true;
    this.log.error("The store is damaged (the outbox's rows do not match their marks). Check the disk");
    if (count > 0) this.database.transaction(() => this.charge(this.rowOf(sink), count, "damage"));
  }

  private charge({ name, stream }: SinkRow, lost: number, cause: LossCause): void {
    this.database.run("UPDATE sinks SET dropped = dropped + ? WHERE name = ? AND stream = ?", lost, name, stream);
    this.losses.note(name, lost, cause);
  }

  private rowOf(sink: Recipient): SinkRow {
    return this.database.rows<SinkRow>(
      "SELECT * FROM sinks WHERE name = ? AND stream = ?",
      sink.name,
      streamOf(sink),
    )[0];
  }
}
