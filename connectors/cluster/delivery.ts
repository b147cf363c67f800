import type { MonitorEvent } from "../../src/engine/events.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import { SinkWorker } from "../../src/pipeline/delivery/sink-worker.js";
import type { Outbox, Sink } from "../../src/pipeline/ports.js";
import { PartitionLog } from "../kafka/partition-log.js";
import { describeFault, type Site } from "./site.js";

const POLL_MS = 500;
const LONGEST_RETRY_MS = 3000;
/** How every alert starts, which saves parsing the far more numerous figures. */
const ALERT = Buffer.from('{"type":"alert"');

/** A shard's partition of events as one sink's outbox. It holds a page at a time, and so a dead sink costs no memory. */
export class Delivery implements Outbox<MonitorEvent> {
  readonly sinkWorker: SinkWorker<MonitorEvent>;
  private readonly log: PartitionLog;
  private readonly stop = new AbortController();
  private readonly running: Promise<void>;
  private page: { records: MonitorEvent[]; mark: number } | undefined;
  private onDelivered = (): void => undefined;
  private dropped = 0;

  /** @param offset How far the sink has taken the partition. */
  constructor(
    private readonly site: Site,
    shard: number,
    private readonly sink: Sink<MonitorEvent>,
    public offset: number,
  ) {
    this.log = new PartitionLog(site.newClient, site.topics.events, shard);
    this.sinkWorker = new SinkWorker(sink, this, site.log);
    this.running = this.run();
  }

  undelivered(): { records: MonitorEvent[]; mark: number } | undefined {
    return this.page;
  }

  markDelivered(_: unknown, mark: number): void {
    [this.page, this.offset] = [undefined, mark];
    this.onDelivered();
  }

  backlog(): { waiting: number; dropped: number } {
    return { waiting: this.page?.records.length ?? 0, dropped: this.dropped };
  }

  async close(): Promise<void> {
    this.stop.abort();
    this.onDelivered();
    await Promise.all([this.sinkWorker.close(0), this.log.close(), this.running]);
  }

  private async run(): Promise<void> {
    const { signal } = this.stop;
    const backoff = new Backoff(undefined, LONGEST_RETRY_MS);
    for (let mayHaveExpired = true; !signal.aborted; ) {
      try {
        if (mayHaveExpired) this.skipTo(await this.log.offsetOf("start"));
        await this.deliverPage();
        mayHaveExpired = false;
        backoff.reset();
      } catch (error) {
        if (!signal.aborted) this.site.log.debug(`Sink ${this.sink.name} waits: ${describeFault(this.site, error)}`);
        mayHaveExpired = true;
        await backoff.wait(signal);
      }
    }
  }

  private async deliverPage(): Promise<void> {
    const { records, nextOffset } = await this.log.read(this.offset, POLL_MS);
    if (this.stop.signal.aborted) return;
    const wanted = records.filter(
      ({ value }) => !this.sink.alertsOnly || value?.subarray(0, ALERT.length).equals(ALERT),
    );
    if (wanted.length === 0) return this.markDelivered(this.sink, nextOffset);
    this.page = { records: wanted.map(({ value }) => JSON.parse(`${value}`)), mark: nextOffset };
    await new Promise<void>((resolve) => {
      this.onDelivered = resolve;
      this.sinkWorker.wake();
    });
  }

  private skipTo(start: number): void {
    if (start <= this.offset) return;
    this.site.log.error(`Sink ${this.sink.name} lost up to ${start - this.offset} events, which outlived retention`);
    this.dropped += start - this.offset;
    this.offset = start;
  }
}
