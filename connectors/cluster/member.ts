import { type Observable, Subject } from "rxjs";
import type { Letter } from "../../src/cluster/letter.js";
import { sharedFits } from "../../src/cluster/shared-fits.js";
import type { ClusterRole } from "../../src/config/cluster.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Queries } from "../../src/engine/queries/queries.js";
import { isLead, type Shard, shardOf } from "../../src/engine/shard.js";
import type { EngineAccess, Firm, Instance, News, Respondent, Scope, SinkStatus } from "../../src/pipeline/access.js";
import { Counters, type DeadLetter } from "../../src/pipeline/counters.js";
import type { Fitter, Sink } from "../../src/pipeline/ports.js";
import type { Step } from "../../src/pipeline/stepper.js";
import type { StoredType } from "../../src/storage/stored-type.js";
import { AuditLog } from "./audit-log.js";
import { BarJob, type Reading } from "./bar-job.js";
import { Exchange } from "./exchange.js";
import type { TopicPartition } from "./lease.js";
import { Membership } from "./membership.js";
import { newsOf } from "./news.js";
import { SetupReader } from "./setup.js";
import { ShardJob } from "./shard-job.js";
import type { Site } from "./site.js";

export type AnyReading = Reading<{ readonly length: number }, unknown>;

export interface MemberOptions<Question, Answer> {
  readonly site: Site;
  readonly role: ClusterRole;
  /** By topic. */
  readonly readings: ReadonlyMap<string, AnyReading>;
  readonly fit: Fitter;
  readonly deadLetter?: Sink<DeadLetter>;
  readonly letters: StoredType<Letter<Question, Answer>>;
  readonly respond: Respondent<Question, Answer>;
  sinks(): Promise<Sink<MonitorEvent>[]>;
}

/** How far behind one piece of an instance's work is. */
export interface Workload {
  readonly role: Exclude<ClusterRole, "all">;
  /** A source's `TOPIC/PARTITION`, or a shard's number. */
  readonly part: string;
  readonly lagMs: number;
}

/** One process of a cluster. It does the work that its groups give it, and answers for the whole firm. */
export class ClusterMember<Question, Answer> implements Instance, Firm<Question, Answer> {
  readonly counters: Counters;
  readonly steps$ = new Subject<Step>();
  readonly news$: Observable<News>;
  readonly audit: AuditLog;
  readonly setups: SetupReader;
  private readonly exchange: Exchange<Question, Answer>;
  private readonly groups: { readonly bars?: Membership; readonly risk?: Membership };
  private readonly barJobs = new Set<BarJob<{ readonly length: number }, unknown>>();
  private readonly shardJobs = new Map<number, ShardJob>();
  private readonly fit: Fitter;

  constructor(private readonly options: MemberOptions<Question, Answer>) {
    const { site, role, readings, fit, deadLetter, respond } = options;
    this.counters = new Counters(deadLetter, site.log);
    this.fit = sharedFits(fit);
    this.setups = new SetupReader(site);
    this.audit = new AuditLog(site);
    this.news$ = newsOf(site, this.setups);
    this.exchange = new Exchange(site, options.letters, (shard, question) => {
      const access = this.shardJobs.get(shard)?.access;
      return access?.catchUp().then(() => respond(access, question));
    });
    this.groups = {
      ...(role !== "risk" && {
        bars: new Membership(site, `${site.name}.bars`, [...readings.keys()], (place, signal) =>
          this.buildBars(place, signal),
        ),
      }),
      ...(role !== "bars" && {
        risk: new Membership(site, `${site.name}.risk`, [site.topics.state], (place, signal) =>
          this.runShard(place, signal),
        ),
      }),
    };
  }

  get engines(): Queries[] {
    return this.heldShards.flatMap(({ access, isCutOff }) => (access && !isCutOff ? [access.engine] : []));
  }

  get watch(): EngineAccess["watch"] | undefined {
    return this.heldShards.find(({ shard }) => isLead(shard))?.access?.watch;
  }

  /** It need not have any work: a spare instance can serve the API too. */
  get isReady(): boolean {
    const isInGroups = Object.values(this.groups).every(({ isCurrent }) => isCurrent);
    return this.exchange.isConnected && isInGroups && !this.isStuck && this.whyBehind === undefined;
  }

  get whyNotReady(): string | undefined {
    return this.whyBehind;
  }

  get sinkWorkers(): SinkStatus[] {
    const ofShards = this.heldShards.flatMap(({ shard, deliveries }) =>
      [...deliveries].map(([name, { sinkWorker }]) => {
        const { delivered, failures, fault, backlog } = sinkWorker;
        return { sink: { name: `${name}/${shard.index}` }, delivered, failures, fault, backlog };
      }),
    );
    return [...ofShards, ...(this.counters.sinkWorker ? [this.counters.sinkWorker] : [])];
  }

  get workloads(): Workload[] {
    const barJobs = this.groups.bars?.isCurrent ? [...this.barJobs] : [];
    return [
      ...barJobs.map(
        ({ place, lag }): Workload => ({ role: "bars", part: `${place.topic}/${place.partition}`, lagMs: lag.ms }),
      ),
      ...this.heldShards.flatMap(({ shard, lag, access }): Workload[] =>
        access ? [{ role: "risk", part: `${shard.index}`, lagMs: lag.ms }] : [],
      ),
    ];
  }

  consult(scope: Scope, question: Question): Promise<Answer[]> {
    const { shards } = this.options.site;
    const all = Array.from({ length: shards }, (_, shard) => shard);
    return this.exchange.ask(
      scope === "all" ? all : [scope === "lead" ? 0 : shardOf(scope.portfolio, shards)],
      question,
    );
  }

  async run(signal: AbortSignal): Promise<void> {
    await Promise.all([this.exchange, ...Object.values(this.groups)].map((part) => part.run(signal)));
  }

  async close(): Promise<void> {
    await Promise.all([this.setups.close(), this.audit.close(), this.counters.sinkWorker?.close()]);
    this.steps$.complete();
  }

  /** Why a source that is being read is behind, if one is. One that is down waits for a builder, not for this instance. */
  private get whyBehind(): string | undefined {
    const behind = this.heldShards.flatMap(({ access }) =>
      (access?.watch.lapses() ?? []).filter(
        ({ source = "" }) => access?.watch.connections.get(source)?.state === "connected",
      ),
    );
    return behind[0]?.reason;
  }

  /** Whether it has work that it cannot take up, and that no other instance will be given meanwhile. */
  private get isStuck(): boolean {
    const isRead = (given: TopicPartition): boolean =>
      [...this.barJobs].some(({ place, lag }) => place === given && lag.hasRead);
    const isRun = ({ partition }: TopicPartition): boolean => this.shardJobs.get(partition)?.access !== undefined;
    return Boolean(this.groups.bars?.isStuck(isRead) || this.groups.risk?.isStuck(isRun));
  }

  /** None once the group may have given them away, so that a process that was frozen doubles no series. */
  private get heldShards(): ShardJob[] {
    return this.groups.risk?.isCurrent ? [...this.shardJobs.values()] : [];
  }

  private async buildBars(place: TopicPartition, signal: AbortSignal): Promise<void> {
    const { site, readings } = this.options;
    const reading = readings.get(place.topic);
    if (!reading) throw new Error("this instance's config has no such source");
    const job = new BarJob({ site, setups: this.setups, counters: this.counters }, place, reading);
    this.barJobs.add(job);
    await job.run(signal).finally(() => this.barJobs.delete(job));
  }

  private async runShard({ partition: index }: TopicPartition, signal: AbortSignal): Promise<void> {
    const { site, sinks } = this.options;
    const onCommitted = (step: Step, shard: Shard): void => this.announce(step, shard);
    const job = new ShardJob(
      { site, sinks, fit: this.fit, counters: this.counters, onCommitted },
      { index, count: site.shards },
    );
    this.shardJobs.set(index, job);
    await job.run(signal).finally(() => this.shardJobs.delete(index));
  }

  /** Every shard takes every input, so only the lead counts them. */
  private announce(step: Step, shard: Shard): void {
    if (isLead(shard)) {
      this.counters.noteInput(step.entry.input);
      for (const note of step.notes) this.options.site.log.info(note);
    }
    this.counters.noteDuration(step);
    this.steps$.next(step);
  }
}
