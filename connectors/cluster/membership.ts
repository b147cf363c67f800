import { EventEmitter, once } from "node:events";
import type { Consumer } from "kafkajs";
import { Backoff } from "../../src/pipeline/backoff.js";
import { explainFailure } from "../kafka/failure.js";
import type { TopicPartition } from "./lease.js";
import { describeFault, type Site } from "./site.js";

/** Runs until the signal aborts. If it ends sooner it is started again. */
export type Work = (place: TopicPartition, signal: AbortSignal) => Promise<void>;

/** The right to one partition's work. */
interface Tenure {
  readonly place: TopicPartition;
  readonly end: AbortController;
  /** When the work should be under way at the latest, on the monotonic clock. */
  dueMs: number;
}

const LONGEST_RETRY_MS = 3000;
const HEALTHY_AFTER_MS = 30_000;

/**
 * One member of a consumer group, which does the work of each partition that Kafka gives it. The consumer reads nothing,
 * so no slow work can hold up its heartbeats. Two members may briefly both think that a partition is theirs: only the
 * work's lease makes that safe.
 */
export class Membership {
  private readonly tenures = new Map<string, Tenure>();
  /** Each partition's work, which may still be winding down. */
  private readonly running = new Map<string, Promise<void>>();
  private readonly heartbeats = new EventEmitter().setMaxListeners(0);
  /** An answer may have lain in the socket of a frozen process, so it proves only that all was well at the one before. */
  private answersMs = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];

  constructor(
    private readonly site: Site,
    private readonly groupId: string,
    private readonly topics: readonly string[],
    private readonly work: Work,
  ) {}

  /** Whether the group cannot yet have given up on this member. */
  get isCurrent(): boolean {
    return performance.now() - this.answersMs[0] < this.site.sessionTimeout;
  }

  /** Whether some work that it was given is not under way, and has either failed or had a session timeout to start. */
  isStuck(isUnderWay: (place: TopicPartition) => boolean): boolean {
    return [...this.tenures.values()].some(({ place, dueMs }) => performance.now() >= dueMs && !isUnderWay(place));
  }

  async run(signal: AbortSignal): Promise<void> {
    const backoff = new Backoff(undefined, LONGEST_RETRY_MS);
    while (!signal.aborted) {
      const client = this.site.newClient();
      const consumer = client.kafka.consumer({
        groupId: this.groupId,
        allowAutoTopicCreation: false,
        sessionTimeout: this.site.sessionTimeout,
        rebalanceTimeout: this.site.sessionTimeout,
        heartbeatInterval: this.site.sessionTimeout / 20,
        maxWaitTimeInMs: 100,
        metadataMaxAge: 5000,
        retry: { restartOnFailure: async () => false },
      });
      await this.belong(consumer, signal).catch((error: unknown) =>
        this.site.log.error(`Out of group ${this.groupId}, and trying again: ${describeFault(this.site, error)}`),
      );
      this.assign([]);
      await Promise.all(this.running.values());
      this.answersMs.fill(Number.NEGATIVE_INFINITY);
      await client.close(consumer);
      await backoff.wait(signal);
    }
  }

  private async belong(consumer: Consumer, signal: AbortSignal): Promise<void> {
    const { events } = consumer;
    let isOver = false;
    let leave = (): void => undefined;
    const noteAnswer = (): void => {
      this.answersMs = [this.answersMs[1], performance.now()];
    };
    consumer.on(events.REBALANCING, noteAnswer);
    consumer.on(events.HEARTBEAT, () => {
      noteAnswer();
      this.heartbeats.emit("answered");
    });
    consumer.on(events.GROUP_JOIN, ({ payload: { memberAssignment } }) => {
      if (isOver) return;
      consumer.pause(this.topics.map((topic) => ({ topic })));
      noteAnswer();
      this.assign(
        Object.entries(memberAssignment).flatMap(([topic, all]) => all.map((partition) => ({ topic, partition }))),
      );
    });
    await new Promise<void>((resolve, reject) => {
      leave = resolve;
      signal.addEventListener("abort", leave);
      consumer.on(events.CRASH, ({ payload }) => reject(payload.error));
      consumer
        .connect()
        .then(() => consumer.subscribe({ topics: [...this.topics] }))
        .then(() => consumer.run({ autoCommit: false, eachBatch: async () => undefined }))
        .catch(reject);
    }).finally(() => {
      isOver = true;
      signal.removeEventListener("abort", leave);
    });
  }

  private assign(places: readonly TopicPartition[]): void {
    const given = new Map(places.map((place) => [`${place.topic}/${place.partition}`, place]));
    for (const [name, tenure] of this.tenures) {
      if (given.has(name)) continue;
      tenure.end.abort();
      this.tenures.delete(name);
    }
    for (const [name, place] of given) {
      if (this.tenures.has(name)) continue;
      const tenure = { place, end: new AbortController(), dueMs: performance.now() + this.site.sessionTimeout };
      this.tenures.set(name, tenure);
      const earlier = this.running.get(name) ?? Promise.resolve();
      this.running.set(
        name,
        earlier.then(() => this.keepWorking(name, tenure)),
      );
    }
  }

  private async keepWorking(name: string, tenure: Tenure): Promise<void> {
    const { signal } = tenure.end;
    const backoff = new Backoff(undefined, LONGEST_RETRY_MS);
    while (!signal.aborted) {
      const startMs = performance.now();
      try {
        await this.work(tenure.place, signal);
        // A change of the setup ends a bar job, which is no failure.
        tenure.dueMs = performance.now() + LONGEST_RETRY_MS + this.site.sessionTimeout;
      } catch (error) {
        tenure.dueMs = performance.now();
        if (!signal.aborted) this.site.log.warn(`The work on ${name} stopped: ${explainFailure(error)}`);
      }
      if (performance.now() - startMs > HEALTHY_AFTER_MS) backoff.reset();
      await backoff.wait(signal);
      // It may have been fenced by its rightful successor, whom taking the lease again would fence in turn.
      for (let i = 0; i < 2; i++) await once(this.heartbeats, "answered", { signal }).catch(() => undefined);
    }
  }
}
