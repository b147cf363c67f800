import { randomUUID } from "node:crypto";
import kafkajs, { type Producer, type Transaction } from "kafkajs";
import type { JournalRecord } from "../../src/cluster/records.js";
import type { Head } from "../../src/cluster/stored-state.js";
import { JOURNAL_RECORD, type StoredState } from "../../src/storage/cluster.js";
import { chunkRecords, type KafkaRecord } from "../kafka/chunks.js";
import type { KafkaClient } from "../kafka/client.js";
import { PartitionLog } from "../kafka/partition-log.js";
import { framesOf } from "./frames.js";
import type { Site } from "./site.js";
import { CHECKPOINT, HEAD, readCheckpoint, readHead } from "./stored-state.js";

export interface TopicPartition {
  readonly topic: string;
  readonly partition: number;
}

/** All of it or none. */
export interface Change<State, Progress> {
  readonly journal?: readonly JournalRecord[];
  readonly output?: readonly (TopicPartition & { readonly records: readonly KafkaRecord[] })[];
  /** A checkpoint is encoded before `commit` first waits, so it may share arrays with what goes on running. */
  readonly state?: { readonly progress: Progress; readonly checkpoint?: State };
  /** For tools that watch consumer groups. Tailwatch itself goes by its state, which does not expire. */
  readonly consumed?: TopicPartition & { readonly group: string; readonly offset: number };
}

const TRANSACTION_TIMEOUT_MS = 60_000;
/** A transaction that starts while the last one's markers are being written is told to try again. */
const QUICK_RETRIES = { retries: 30, initialRetryTime: 4, maxRetryTime: 100 };

/**
 * The sole right to write one partition of state, and what goes with it. Taking it fences every earlier holder.
 * After a failure nobody knows what was committed, so a lease is then closed and taken anew.
 */
export class Lease<State, Progress> {
  private readonly client: KafkaClient;
  private readonly producer: Producer;
  private readonly log: PartitionLog;
  private checkpointOffset: number | undefined;

  constructor(
    private readonly site: Site,
    private readonly place: TopicPartition,
    private readonly stored: StoredState<State, Progress>,
  ) {
    this.client = site.newClient();
    this.log = new PartitionLog(site.newClient, place.topic, place.partition);
    this.producer = this.client.kafka.producer({
      transactionalId: `${place.topic}.${place.partition}`,
      transactionTimeout: TRANSACTION_TIMEOUT_MS,
      idempotent: true,
      maxInFlightRequests: 1,
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      retry: QUICK_RETRIES,
    });
  }

  /** Returns what earlier holders left, if anything. */
  async take(): Promise<{ progress: Progress; checkpoint: State } | undefined> {
    // kafkajs fences at the first transaction, not on connecting.
    const fence = async (): Promise<void> => {
      await this.producer.connect();
      await (await this.producer.transaction()).abort();
    };
    await this.client.withDeadline(fence());
    const head = await readHead(this.log, this.stored.head);
    this.checkpointOffset = head?.checkpointOffset;
    return (
      head && { progress: head.progress, checkpoint: await readCheckpoint(this.log, this.stored.checkpoint, head) }
    );
  }

  /** One at a time. */
  async commit({ journal = [], output = [], state, consumed }: Change<State, Progress>): Promise<void> {
    const frames =
      state?.checkpoint === undefined ? [] : framesOf(CHECKPOINT, this.stored.checkpoint, state.checkpoint);
    const transaction = await this.producer.transaction();
    const entries = journal.flatMap((record) => framesOf(randomUUID(), JOURNAL_RECORD, record));
    await this.send(transaction, { topic: this.site.topics.journal, partition: 0 }, entries);
    for (const { records, ...place } of output) await this.send(transaction, place, records);
    if (state) {
      const checkpointOffset = (await this.send(transaction, this.place, frames)) ?? this.checkpointOffset;
      if (checkpointOffset === undefined) throw new Error("Progress cannot be stored before a checkpoint");
      const head: Head<Progress> = { checkpointOffset, progress: state.progress };
      await this.send(transaction, this.place, framesOf(HEAD, this.stored.head, head));
      this.checkpointOffset = checkpointOffset;
    }
    if (consumed) {
      const { group: consumerGroupId, topic, partition, offset } = consumed;
      const topics = [{ topic, partitions: [{ partition, offset: `${offset}` }] }];
      await this.client.withDeadline(transaction.sendOffsets({ consumerGroupId, topics }));
    }
    await this.client.withDeadline(transaction.commit());
  }

  async close(): Promise<void> {
    await Promise.all([this.client.close(), this.log.close()]);
  }

  /** Returns the offset of the first record. */
  private async send(
    transaction: Transaction,
    { topic, partition }: TopicPartition,
    records: readonly KafkaRecord[],
  ): Promise<number | undefined> {
    let firstOffset: number | undefined;
    for (const chunk of chunkRecords(records)) {
      const messages = chunk.map((record) => ({ ...record, partition }));
      const [{ baseOffset }] = await this.client.withDeadline(transaction.send({ topic, messages }));
      firstOffset ??= Number(baseOffset);
    }
    return firstOffset;
  }
}
