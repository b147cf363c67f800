import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../errors.js";
import { Backoff } from "../backoff.js";
import type { Log, Outbox, Sink } from "../ports.js";

/** A sink that works but is this far behind is waited for. */
const FAR_BEHIND_RECORDS = 100_000;
/** So is one that fills this share of a small outbox. */
const FAR_BEHIND_SHARE = 0.25;
/** At the end, a sink that keeps failing is tried for this long. */
const CLOSING_PATIENCE_MS = 3000;

/** Takes one sink's records from the outbox to the sink, at least once and in order, however often it fails. */
export class SinkWorker<T extends object> {
  delivered = 0;
  failures = 0;
  /** Why the last attempt failed, until one succeeds. */
  private writeFault: string | undefined;
  private round: Promise<void> | undefined;
  private progressMs = 0;
  private readonly stop = new AbortController();

  constructor(
    readonly sink: Sink<T>,
    private readonly outbox: Outbox<T>,
    private readonly log: Log,
  ) {}

  get backlog(): { waiting: number; dropped: number } {
    const { waiting, dropped } = this.outbox.backlog(this.sink);
    return { waiting, dropped: dropped + (this.sink.health?.().refused ?? 0) };
  }

  get fault(): string | undefined {
    return this.writeFault ?? this.sink.health?.().fault;
  }

  get isFailing(): boolean {
    return this.writeFault !== undefined;
  }

  get isDelivering(): boolean {
    return this.round !== undefined && !this.isFailing;
  }

  wake(): void {
    this.round ??= this.deliverAll();
  }

  /** Whether the sink is far behind, is not failing, and has made headway within `patienceMs`. */
  isWorthWaitingFor(patienceMs: number): boolean {
    const isMakingHeadway = this.isDelivering && performance.now() - this.progressMs < patienceMs;
    return (
      isMakingHeadway &&
      this.backlog.waiting >
        Math.min(FAR_BEHIND_RECORDS, FAR_BEHIND_SHARE * (this.outbox.capacity ?? Number.POSITIVE_INFINITY))
    );
  }

  async keepUp(patienceMs: number): Promise<void> {
    while (this.isWorthWaitingFor(patienceMs)) await sleep(5);
  }

  /**
   * Delivers what it can, and returns how many records are left.
   * @param patienceMs How long a write may take. A sink that is failing gets a few seconds at most.
   */
  async close(patienceMs: number = CLOSING_PATIENCE_MS): Promise<number> {
    const startMs = performance.now();
    const isPatient = (): boolean =>
      performance.now() - Math.max(startMs, this.progressMs) <
      (this.isFailing ? Math.min(patienceMs, CLOSING_PATIENCE_MS) : patienceMs);
    while (this.round && isPatient()) await Promise.race([this.round, sleep(20)]);
    this.stop.abort();
    await this.sink.close();
    return this.backlog.waiting;
  }

  private async deliverAll(): Promise<void> {
    const { sink, outbox, stop } = this;
    this.progressMs = performance.now();
    // Lets `wake` record this round before it can end, and lets alerts out before thousands of figures are encoded.
    await (sink.alertsOnly ? Promise.resolve() : nextTurn());
    const backoff = new Backoff();
    let next: ReturnType<Outbox<T>["undelivered"]>;
    let isWritten = false;
    while (!stop.signal.aborted) {
      try {
        next ??= outbox.undelivered(sink);
        if (!next) break;
        if (!isWritten) await sink.write(next.records);
        isWritten = true;
        if (stop.signal.aborted) break;
        outbox.markDelivered(sink, next.mark);
        this.noteSuccess(next.records.length);
        [next, isWritten] = [undefined, false];
        backoff.reset();
      } catch (error) {
        if (stop.signal.aborted) break;
        this.noteFailure(messageOf(error));
        await backoff.wait(stop.signal);
      }
    }
    this.round = undefined;
  }

  private noteSuccess(records: number): void {
    if (this.writeFault !== undefined) this.log.info(`Sink ${this.sink.name} is delivering again`);
    this.writeFault = undefined;
    this.delivered += records;
    this.progressMs = performance.now();
  }

  private noteFailure(fault: string): void {
    if (fault !== this.writeFault) this.log.error(`Sink ${this.sink.name} failed, and will be tried again: ${fault}`);
    this.writeFault = fault;
    this.failures++;
  }
}
