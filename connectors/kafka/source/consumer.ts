import { randomUUID } from "node:crypto";
import type { Consumer } from "kafkajs";
import type { KafkaReadConfig } from "../../../src/config/connectors.js";
import { type KafkaClient, REQUEST_TIMEOUT_MS } from "../client.js";
import { tappingAssigner } from "../kafkajs/fetch-tap.js";
import { fetchTopicId } from "../kafkajs/topic-id.js";
import { fetchWholeBatches } from "../kafkajs/whole-batches.js";
import type { Lookup } from "../record-codec.js";
import type { Outbox } from "./outbox.js";
import { PartitionReader } from "./partition-reader.js";
import type { PartitionBounds } from "./positions.js";

export interface PartitionStart<Batch> {
  readonly partition: number;
  readonly offset: bigint;
  readonly outbox: Outbox<Batch>;
}

export interface ConsumerEvents<Batch> {
  /** Runs a lookup. Without one, runs any that an earlier consumer failed at. */
  lookUp(lookup?: Lookup): Promise<void>;
  /** Says where each partition is to be read from. */
  plan(bounds: readonly PartitionBounds[], topicId: string | undefined): PartitionStart<Batch>[];
  connected(partitions: number[]): void;
  /** Called at most once. Nothing more is read. */
  failed(error: unknown): void;
}

const SESSION_TIMEOUT_MS = 10_000;
/** Long enough for the session of a predecessor in the same group to lapse. */
const JOIN_TIMEOUT_MS = 3 * SESSION_TIMEOUT_MS;
const SILENCE_CHECK_MS = 250;

/** Reads every partition of a topic until the first failure. It never waits for downstream, so heartbeats go on. */
export class TopicConsumer<Batch> {
  private readonly consumer: Consumer;
  private readonly readers = new Map<number, PartitionReader<Batch>>();
  private silenceTimer: NodeJS.Timeout | undefined;
  private hasEnded = false;

  constructor(
    private readonly client: KafkaClient,
    private readonly config: KafkaReadConfig,
    private readonly events: ConsumerEvents<Batch>,
  ) {
    const assigner = tappingAssigner({
      answered: (partition, end, hasRecords) => this.readers.get(partition)?.answered(end, hasRecords),
      failed: (error) => this.fail(error),
      prepare: fetchWholeBatches,
    });
    this.consumer = client.kafka.consumer({
      // A new group need not wait for the consumer that this one replaces to time out.
      groupId: config.groupId ?? `tailwatch-${randomUUID()}`,
      partitionAssigners: [assigner],
      allowAutoTopicCreation: false,
      sessionTimeout: SESSION_TIMEOUT_MS,
      rebalanceTimeout: SESSION_TIMEOUT_MS,
      heartbeatInterval: 1000,
      // How soon an added partition is noticed.
      metadataMaxAge: 1000,
      // How soon a resumed partition is fetched again.
      maxWaitTimeInMs: 100,
      maxBytes: 4 << 20,
      retry: { restartOnFailure: async () => false },
    });
  }

  start(): void {
    this.join().catch((error: unknown) => this.fail(error));
  }

  async close(): Promise<void> {
    this.end();
    await this.client.close(this.consumer);
  }

  private async join(): Promise<void> {
    const { consumer } = this;
    const { topic } = this.config;
    // Or else the source would pass for connected between every two failures.
    await this.events.lookUp();
    const bounds = await this.client.withDeadline(this.fetchBounds());
    const topicId = await this.client.withDeadline(this.fetchId());
    if (this.hasEnded) return;
    for (const { partition, offset, outbox } of this.events.plan(bounds, topicId))
      this.readers.set(partition, new PartitionReader(offset, outbox, () => this.pause(partition)));

    consumer.on(consumer.events.CRASH, ({ payload }) => this.fail(payload.error));
    consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => this.joined(payload.memberAssignment[topic] ?? []));
    // A fetch of nothing but transaction markers and aborted records never reaches `eachBatch`.
    consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload: { partition, batchSize, lastOffset } }) => {
      if (batchSize === 0) this.readers.get(partition)?.read([], BigInt(lastOffset));
    });
    await this.client.withDeadline(this.run(), JOIN_TIMEOUT_MS);
  }

  private async fetchBounds(): Promise<PartitionBounds[]> {
    const admin = this.client.kafka.admin();
    await admin.connect();
    const bounds = await admin.fetchTopicOffsets(this.config.topic);
    await admin.disconnect();
    return bounds.sort((a, b) => a.partition - b.partition);
  }

  private async fetchId(): Promise<string | undefined> {
    const cluster = this.client.cluster();
    await cluster.connect();
    const id = await fetchTopicId(cluster, this.config.topic);
    await cluster.disconnect();
    return id;
  }

  private async run(): Promise<void> {
    await this.consumer.connect();
    await this.consumer.subscribe({ topic: this.config.topic, fromBeginning: true });
    if (this.hasEnded) return;
    await this.consumer.run({
      autoCommit: false,
      eachBatch: async ({ batch }) => {
        try {
          const lookup = this.readers.get(batch.partition)?.lookupFor(batch.messages);
          if (lookup) await this.events.lookUp(lookup);
          this.readers.get(batch.partition)?.read(batch.messages, BigInt(batch.lastOffset()));
        } catch (error) {
          // kafkajs would try again, and the part that was read would join the waiting batch twice.
          this.fail(error);
        }
      },
    });
  }

  /** kafkajs goes back to the group's committed offsets on every join. */
  private joined(assigned: readonly number[]): void {
    if (this.hasEnded) return;
    const partitions = [...this.readers.keys()];
    const fault = assignmentFault(partitions, assigned, this.config.groupId);
    if (fault) {
      this.fail(new Error(fault));
      return;
    }
    for (const [partition, reader] of this.readers)
      this.consumer.seek({ topic: this.config.topic, partition, offset: `${reader.nextOffset}` });
    if (this.silenceTimer) return;
    this.silenceTimer = setInterval(() => this.checkSilence(), SILENCE_CHECK_MS);
    this.events.connected(partitions);
  }

  private pause(partition: number): () => void {
    const selection = [{ topic: this.config.topic, partitions: [partition] }];
    this.consumer.pause(selection);
    return () => {
      try {
        this.consumer.resume(selection);
      } catch (error) {
        // It throws between a crash and the event that reports it.
        this.fail(error);
      }
    };
  }

  /** Counts checks and not clock time, so that a stall of this process is not blamed on the broker. */
  private checkSilence(): void {
    for (const [partition, reader] of this.readers)
      if (reader.countSilence(SILENCE_CHECK_MS, this.client.throttledMs > 0) >= REQUEST_TIMEOUT_MS)
        this.fail(new Error(`no answer for partition ${partition} within ${REQUEST_TIMEOUT_MS / 1000} s`));
  }

  private fail(error: unknown): void {
    if (this.hasEnded) return;
    this.end();
    this.events.failed(error);
  }

  private end(): void {
    this.hasEnded = true;
    this.readers.clear();
    clearInterval(this.silenceTimer);
  }
}

function assignmentFault(known: readonly number[], assigned: readonly number[], groupId?: string): string | undefined {
  const missing = known.filter((partition) => !assigned.includes(partition));
  if (missing.length > 0 && groupId !== undefined)
    return (
      `group ${groupId} gave partitions ${missing.join(", ")} to another member, and the monitor needs them all; ` +
      "give it a `groupId` of its own, or none"
    );
  if (missing.length > 0 || assigned.length > known.length)
    return `the topic has gone from ${known.length} to ${assigned.length} partitions`;
  return undefined;
}
