import { concat, type Observable } from "rxjs";
import type { Follower, Verdict } from "../../src/cluster/follower.js";
import type { JournalRecord, Message } from "../../src/cluster/records.js";
import { RollCall } from "../../src/cluster/roll-call.js";
import type { ShardProgress } from "../../src/cluster/stored-state.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Lapse } from "../../src/engine/inputs.js";
import { isLead, type Shard } from "../../src/engine/shard.js";
import { Refusal } from "../../src/errors.js";
import { type Acknowledged, acknowledged, pulled } from "../../src/pipeline/acknowledged.js";
import type { Counters } from "../../src/pipeline/counters.js";
import { commit } from "../../src/pipeline/delivery/commit.js";
import { drain, expandEach, oneAtATime, shareEventLoop } from "../../src/pipeline/flow.js";
import { Requests } from "../../src/pipeline/input/requests.js";
import type { Fitter, Sink } from "../../src/pipeline/ports.js";
import { PAUSE, type Pause, type Step, type Submission, stepEngine } from "../../src/pipeline/stepper.js";
import { type Page, PartitionLog } from "../kafka/partition-log.js";
import { Delivery } from "./delivery.js";
import { Lag } from "./lag.js";
import { ShardAccess } from "./shard-access.js";
import { type CommittedShard, ShardCommits } from "./shard-commits.js";
import { ShardReader } from "./shard-reader.js";
import type { Site } from "./site.js";

export interface ShardSurroundings {
  readonly site: Site;
  readonly fit: Fitter;
  readonly counters: Counters;
  /** Each shard has sinks of its own, so that an incident's resends stop here when it moves. */
  sinks(): Promise<Sink<MonitorEvent>[]>;
  onCommitted(step: Step, shard: Shard): void;
}

/** A page of the journal, or a request. */
interface Turn {
  inputs(): Iterable<Submission | Pause>;
}

const POLL_MS = 250;

/** Runs one shard for as long as this instance has it: restores it, follows the journal, and delivers its events. */
export class ShardJob {
  readonly lag = new Lag();
  /** Undefined until the shard has come as far as its last owner had published. */
  access: ShardAccess | undefined;
  deliveries = new Map<string, Delivery>();
  private readonly journal: PartitionLog;
  private readonly commits: ShardCommits;
  private readonly requests = new Requests();
  private readonly rollCall: RollCall;
  private readonly patienceMs: number;
  private reader: ShardReader | undefined;
  private stored: ShardProgress | undefined;
  /** Whether the shard has written of the feeds or of a deadline, and has yet to read that back. */
  private isUpkeepUnderWay = false;

  constructor(
    private readonly around: ShardSurroundings,
    readonly shard: Shard,
  ) {
    const { site, onCommitted } = around;
    this.journal = new PartitionLog(site.newClient, site.topics.journal, 0);
    this.commits = new ShardCommits(site, {
      index: shard.index,
      position: () => this.position(),
      checkpoint: () => this.reader?.save(),
      announce: (step) => onCommitted(step, shard),
    });
    this.patienceMs = 1.5 * site.sessionTimeout;
    this.rollCall = new RollCall(this.patienceMs, Date.now(), () => this.reader?.follower);
  }

  /**
   * A writer that dies within a transaction shuts the journal until a successor fences it or the broker times it out.
   * Not even the news of an outage gets through, so the figures would go on looking current.
   */
  get isCutOff(): boolean {
    return this.lag.heldUpMs > this.patienceMs;
  }

  /** No event says so, as that would make the events depend on how fast a worker is. */
  get isBehind(): boolean {
    return this.lag.ms > this.patienceMs;
  }

  async run(signal: AbortSignal): Promise<void> {
    try {
      const reader = await this.restore();
      const closing: Turn = {
        inputs: () => {
          this.commits.requireCheckpoint();
          return [];
        },
      };
      // The journal is already in order and its events have their own readers, so these are the pipeline's middle stages.
      await drain(
        concat(this.requests.alongside(this.pages(reader, signal)), pulled([closing])).pipe(
          oneAtATime<Turn>(),
          expandEach(function* (turn): Generator<Submission | Pause> {
            yield* turn.inputs();
            yield PAUSE;
          }),
          stepEngine(reader),
          commit(this.commits),
          shareEventLoop(),
        ),
      );
    } finally {
      this.requests.close();
      this.access?.close();
      this.access = undefined;
      await Promise.all([this.commits, this.journal, ...this.deliveries.values()].map((part) => part.close()));
    }
  }

  private async restore(): Promise<ShardReader> {
    const { shard, commits } = this;
    const { fit } = this.around;
    const stored = await commits.take();
    this.stored = stored?.progress;
    this.reader = new ShardReader(
      {
        shard,
        fit,
        isCheckpointDue: () => commits.isCheckpointDue,
        onRecord: (record, verdict) => this.note(record, verdict),
      },
      stored?.checkpoint,
    );
    if (this.reader.offset < (await this.journal.offsetOf("start")))
      throw new Error(`the journal has expired beyond offset ${this.reader.offset}, from which the shard must go on`);
    return this.reader;
  }

  private pages(reader: ShardReader, signal: AbortSignal): Observable<Acknowledged<Turn>> {
    return acknowledged<Turn>(async (emit, stopping) => {
      while (!stopping.aborted) {
        const page = await this.journal.read(reader.offset, POLL_MS);
        const fetchedMs = Date.now();
        await emit({ inputs: () => reader.inputsOf(page, stopping) });
        if (!stopping.aborted) await this.afterPage(reader, page, fetchedMs);
      }
    }, signal);
  }

  private async afterPage(reader: ShardReader, page: Page, fetchedMs: number): Promise<void> {
    this.lag.note(page, fetchedMs);
    const { follower } = reader;
    if (!follower || follower.steps < (this.stored?.steps ?? 0)) return;
    this.access ??= await this.open(follower);
    this.access.reach(this.isCutOff ? undefined : reader.offset);
    if (reader.offset >= page.stableEnd) await this.keepUp(follower, fetchedMs);
  }

  private async open(follower: Follower): Promise<ShardAccess> {
    const { around, shard, journal, requests, rollCall } = this;
    const { site } = around;
    const events = new PartitionLog(site.newClient, site.topics.events, shard.index);
    // The first owner's sinks take everything. One that is added later starts with what comes next.
    const start = this.stored?.delivered ? await events.offsetOf("end").finally(() => events.close()) : 0;
    for (const sink of await around.sinks()) {
      sink.resume?.(follower.engine.openIncidents());
      this.deliveries.set(
        sink.name,
        new Delivery(site, shard.index, sink, this.stored?.delivered?.get(sink.name) ?? start),
      );
    }
    site.log.info(`Running shard ${shard.index}`);
    const engine = follower.engine.servedWith(() => this.lapses());
    const write = (record: JournalRecord): Promise<void> => this.write(record);
    return new ShardAccess({ engine, watch: rollCall.watch, journal, requests, write });
  }

  private lapses(): Lapse[] {
    return [...(this.isBehind ? [{ reason: "The shard is behind the journal" }] : []), ...this.rollCall.watch.lapses()];
  }

  private note({ message, ticket, atMs }: JournalRecord, verdict: Verdict): void {
    if (ticket === this.upkeepTicket) this.isUpkeepUnderWay = false;
    else if (ticket !== undefined) this.access?.answer(ticket, verdict);
    if (message.kind !== "report") return;
    this.rollCall.note(message, atMs, Date.now());
    if (this.access && isLead(this.shard)) this.around.counters.noteRejections(verdict.rejections ?? []);
  }

  /**
   * What the wall clock decides goes through the journal, so that a successor decides the same.
   * @param atMs When the journal was last read to its end. The time spent on it since is no builder's silence.
   */
  private async keepUp({ engine }: Follower, atMs: number): Promise<void> {
    this.rollCall.call(atMs);
    if (this.isUpkeepUnderWay) return;
    const news = isLead(this.shard) ? this.rollCall.news(atMs) : undefined;
    const isDue = engine.nextDeadlineMs <= atMs;
    const message: Message | undefined = news ?? (isDue ? { kind: "clock" } : undefined);
    if (!message) return;
    this.isUpkeepUnderWay = true;
    await this.write({ message, atMs, ticket: this.upkeepTicket }).catch((error: unknown) => {
      // Too many requests are waiting, and the next page will try again.
      if (!(error instanceof Refusal)) throw error;
      this.isUpkeepUnderWay = false;
    });
  }

  private write(record: JournalRecord): Promise<void> {
    return this.requests.send(() => {
      this.commits.writeToJournal(record);
      return [];
    });
  }

  private get upkeepTicket(): string {
    return `upkeep of shard ${this.shard.index}`;
  }

  private position(): ReturnType<CommittedShard["position"]> {
    const { reader, stored, access, deliveries } = this;
    return {
      offset: reader?.offset ?? 0,
      steps: reader?.follower?.steps ?? 0,
      lastBarMs: reader?.follower?.lastBarMs ?? Number.NEGATIVE_INFINITY,
      delivered: access ? new Map([...deliveries].map(([name, { offset }]) => [name, offset])) : stored?.delivered,
    };
  }
}
