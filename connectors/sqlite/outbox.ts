import type { MonitorEvent } from "../../src/engine/events.js";
import type { Log, Outbox, Recipient } from "../../src/pipeline/ports.js";
import type { Database } from "./database.js";
import { seal, unseal } from "./format.js";

type Stream = "events" | "alerts";

interface SinkRow {
  readonly name: string;
  readonly stream: Stream;
  /** How many of its stream's events the sink has passed. */
  readonly mark: number;
  readonly dropped: number;
}

const BATCH_EVENTS = 5000;
const BATCH_ROWS = 200;

const streamOf = ({ alertsOnly }: Recipient): Stream => (alertsOnly ? "alerts" : "events");

/** Undelivered events, a row for each commit. Alerts have a stream of their own, for the sinks that want no more. */
export class SqliteOutbox implements Outbox<MonitorEvent> {
  private readonly streams: readonly Stream[];
  /** The newest row of each stream, so that a sink that keeps up need not have it read back. */
  private readonly newest = new Map<Stream, { readonly records: readonly MonitorEvent[]; readonly mark: number }>();

  /** A new sink starts with the next event. */
  constructor(
    private readonly database: Database,
    sinks: readonly Recipient[],
    private readonly log: Log,
  ) {
    this.streams = [...new Set(sinks.map(streamOf))];
    database.transaction(() => {
      for (const sink of sinks)
        database.run(
          "INSERT OR IGNORE INTO sinks VALUES (?, ?, ?, 0)",
          sink.name,
          streamOf(sink),
          this.head(streamOf(sink)),
        );
      for (const { name, stream, mark } of database.rows<SinkRow>("SELECT * FROM sinks")) {
        if (sinks.some((sink) => sink.name === name && streamOf(sink) === stream)) continue;
        if (this.head(stream) > mark)
          log.warn(`Sink ${name} is no longer in the config, and ${this.head(stream) - mark} events never reached it`);
        database.run("DELETE FROM sinks WHERE name = ? AND stream = ?", name, stream);
      }
    });
  }

  /** Within the caller's transaction. */
  add(all: readonly MonitorEvent[], nowMs: number): void {
    for (const stream of this.streams) {
      const events = stream === "events" ? all : all.filter(({ type }) => type === "alert");
      if (events.length === 0) continue;
      const mark = this.head(stream) + events.length;
      this.newest.set(stream, { records: events, mark });
      this.database.run(
        "INSERT INTO outbox VALUES (?, ?, ?, ?)",
        stream,
        mark,
        nowMs,
        seal(Buffer.from(JSON.stringify(events))),
      );
    }
  }

  undelivered(sink: Recipient): { records: MonitorEvent[]; mark: number } | undefined {
    const { database } = this;
    const { stream, mark } = this.rowOf(sink);
    const newest = this.newest.get(stream);
    // The head falls short of a row whose commit failed.
    if (newest && newest.mark - newest.records.length === mark && newest.mark === this.head(stream))
      return { records: [...newest.records], mark: newest.mark };
    const rows = database.rows<{ mark: number; events: ArrayBuffer }>(
      "SELECT mark, events FROM outbox WHERE stream = ?1 AND mark > ?2 AND mark <= max(?3, (SELECT min(mark) FROM outbox WHERE stream = ?1 AND mark > ?2)) ORDER BY mark LIMIT ?4",
      stream,
      mark,
      mark + BATCH_EVENTS,
      BATCH_ROWS,
    );
    if (rows.length === 0) return undefined;
    return {
      records: rows.flatMap(({ events }): MonitorEvent[] => JSON.parse(unseal(events, database).toString())),
      mark: rows[rows.length - 1].mark,
    };
  }

  markDelivered(sink: Recipient, mark: number): void {
    this.database.transaction(() => {
      this.database.run(
        "UPDATE sinks SET mark = max(mark, ?) WHERE name = ? AND stream = ?",
        mark,
        sink.name,
        streamOf(sink),
      );
      this.removePassed(streamOf(sink));
    });
  }

  backlog(sink: Recipient): { waiting: number; dropped: number } {
    const { stream, mark, dropped } = this.rowOf(sink);
    return { waiting: this.head(stream) - mark, dropped };
  }

  /** Within the caller's transaction. A sink that has been dead for longer than the retention period loses events. */
  dropOlderThan(timeMs: number): void {
    for (const stream of ["events", "alerts"] as const) {
      const mark =
        this.database.number("SELECT max(mark) FROM outbox WHERE stream = ? AND at_ms < ?", stream, timeMs) ?? 0;
      for (const sink of this.database.rows<SinkRow>(
        "SELECT * FROM sinks WHERE stream = ? AND mark < ?",
        stream,
        mark,
      )) {
        this.log.error(`Sink ${sink.name} lost ${mark - sink.mark} events that outlasted the retention period`);
      }
      this.database.run(
        "UPDATE sinks SET dropped = dropped + ?1 - mark, mark = ?1 WHERE stream = ?2 AND mark < ?1",
        mark,
        stream,
      );
      this.removePassed(stream);
    }
  }

  private removePassed(stream: Stream): void {
    this.database.run(
      "DELETE FROM outbox WHERE stream = ?1 AND mark <= coalesce((SELECT min(mark) FROM sinks WHERE stream = ?1), 9e15)",
      stream,
    );
  }

  /** How many events the stream has had. */
  private head(stream: Stream): number {
    const sql =
      "SELECT max(coalesce((SELECT max(mark) FROM outbox WHERE stream = ?1), 0), coalesce((SELECT max(mark) FROM sinks WHERE stream = ?1), 0))";
    return this.database.number(sql, stream) ?? 0;
  }

  private rowOf(sink: Recipient): SinkRow {
    return this.database.rows<SinkRow>(
      "SELECT * FROM sinks WHERE name = ? AND stream = ?",
      sink.name,
      streamOf(sink),
    )[0];
  }
}
