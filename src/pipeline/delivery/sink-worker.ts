import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../errors.js";
import { Backoff } from "../backoff.js";
import type { Log, Outbox, Sink } from "../ports.js";

/** A sink that works but is this far behind slows the engine to its pace, for a while, rather than lose records. */
const FAR_BEHIND_RECORDS = 100_000;
const PATIENCE_MS = 2000;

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

  get isDelivering(): boolean {
    return this.round !== undefined && this.writeFault === undefined;
  }

  wake(): void {
    this.round ??= this.deliverAll();
  }

  /** Resolves once the sink is no longer far behind, or has stopped making headway. */
  async keepUp(): Promise<void> {
    while (this.isMakingHeadway && this.backlog.waiting > FAR_BEHIND_RECORDS) await sleep(5);
  }

  /** Delivers what it can, giving up once `patienceMs` passes without headway. Returns how many records are left. */
  async close(patienceMs: number): Promise<number> {
    const startMs = performance.now();
    while (this.round && performance.now() - Math.max(startMs, this.progressMs) < patienceMs)
      await Promise.race([this.round, sleep(20)]);
    this.stop.abort();
    await this.sink.close();
    return this.backlog.waiting;
  }

  private get isMakingHeadway(): boolean {
    return this.isDelivering && performance.now() - this.progressMs < PATIENCE_MS;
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
