import { setTimeout as sleep } from "node:timers/promises";
import type { Broker, Cluster } from "kafkajs";
import { type AbortedTransaction, type FetchedRecord, hideAborted } from "./aborted.js";
import { Backlog, type PartitionEnd } from "./backlog.js";
import { type KafkaClient, READ_COMMITTED } from "./client.js";
import { fetchTopicId } from "./kafkajs/topic-id.js";
import { fetchWholeBatches } from "./kafkajs/whole-batches.js";
import type { RecordBatch } from "./record-batch.js";

export interface LogRecord {
  readonly offset: string;
  readonly timestamp: string;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
}

export interface Page<Item = LogRecord> {
  /** Only those that are committed. */
  readonly records: readonly Item[];
  readonly nextOffset: number;
  /** Where the first open transaction starts, or else the partition ends. Infinite if a quota withheld the page. */
  readonly stableEnd: number;
  /** Whether there is more, if only in a transaction that is still open. */
  readonly hasBacklog: boolean;
}

interface Fetched<Item> {
  readonly highWatermark: string;
  readonly lastStableOffset: string;
  readonly messages: readonly (Item & FetchedRecord)[];
  readonly abortedTransactions: readonly AbortedTransaction[];
}

const PAGE_BYTES = 1 << 20;
/** Short, so that a reader goes on saying that it is behind, and can be stopped. */
const THROTTLED_WAIT_MS = 100;

/** Whether a broker's quota kept the reader from the partition, so that it must ask for the same offset again. */
export function isWithheld({ stableEnd }: Page<unknown>): boolean {
  return stableEnd === Number.POSITIVE_INFINITY;
}

/** Reads one partition from any offset, a page when asked, in no group. After a failure it connects afresh. */
export class PartitionLog {
  private link: { readonly client: KafkaClient; readonly cluster: Promise<Cluster> } | undefined;
  private isClosed = false;
  private readonly backlog = new Backlog();

  constructor(
    private readonly newClient: () => KafkaClient,
    readonly topic: string,
    readonly partition: number,
  ) {}

  /** @param waitMs How long the broker may wait for a record. */
  read(offset: number, waitMs: number): Promise<Page> {
    return this.fetch(offset, waitMs, (nextOffset, { highWatermark }) => nextOffset < highWatermark);
  }

  /** For a source's topic: far faster, as only the values matter. A log that is read this way can be read in no other. */
  readBatches(offset: number, waitMs: number): Promise<Page<RecordBatch | LogRecord>> {
    return this.fetch(offset, waitMs, (nextOffset, end) => this.backlog.isLeft(nextOffset, end), fetchWholeBatches);
  }

  private fetch<Item>(
    offset: number,
    waitMs: number,
    hasBacklog: (nextOffset: bigint, end: PartitionEnd) => boolean,
    prepare?: (broker: Broker) => void,
  ): Promise<Page<Item>> {
    const { topic, partition } = this;
    const withheld = { records: [], nextOffset: offset, stableEnd: Number.POSITIVE_INFINITY, hasBacklog: true };
    const throttledMs = this.link?.client.throttledMs ?? 0;
    if (throttledMs > THROTTLED_WAIT_MS) return sleep(THROTTLED_WAIT_MS, withheld);
    return this.use(async (cluster) => {
      const [nodeId] = Object.keys(cluster.findLeaderForPartitions(topic, [partition]));
      const broker = await cluster.findBroker({ nodeId });
      prepare?.(broker);
      const { responses }: { responses: { partitions: Fetched<Item>[] }[] } = await broker.fetch({
        isolationLevel: READ_COMMITTED,
        maxWaitTime: waitMs,
        maxBytes: PAGE_BYTES,
        topics: [{ topic, partitions: [{ partition, fetchOffset: `${offset}`, maxBytes: PAGE_BYTES }] }],
      });
      if (responses.length === 0) return withheld;
      const { messages, abortedTransactions, highWatermark, lastStableOffset } = responses[0].partitions[0];
      hideAborted(messages, abortedTransactions);
      // A fetch starts with the whole batch that holds the offset.
      const first = messages.findIndex((message) => Number(message.offset) >= offset);
      const fresh = first < 0 ? [] : messages.slice(first);
      const nextOffset = Number(fresh.at(-1)?.offset ?? offset - 1) + 1;
      return {
        records: fresh.filter(({ isControlRecord }) => !isControlRecord),
        nextOffset,
        stableEnd: Number(lastStableOffset),
        hasBacklog: hasBacklog(BigInt(nextOffset), {
          highWatermark: BigInt(highWatermark),
          stableEnd: BigInt(lastStableOffset),
        }),
      };
    });
  }

  /** Of the oldest record that is still kept, or of the first that is not yet committed. */
  offsetOf(edge: "start" | "end"): Promise<number> {
    const { topic, partition } = this;
    return this.use(async (cluster) => {
      const [{ partitions }] = await cluster.fetchTopicsOffset([
        { topic, partitions: [{ partition }], fromBeginning: edge === "start" },
      ]);
      return Number(partitions[0].offset);
    });
  }

  topicId(): Promise<string | undefined> {
    return this.use((cluster) => fetchTopicId(cluster, this.topic));
  }

  partitionCount(): Promise<number> {
    return this.use(async (cluster) => cluster.findTopicPartitionMetadata(this.topic).length);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.link?.client.close();
  }

  private async use<T>(work: (cluster: Cluster) => Promise<T>): Promise<T> {
    if (this.isClosed) throw new Error("the reader is closed");
    if (!this.link) {
      const client = this.newClient();
      this.link = { client, cluster: this.connect(client.cluster()) };
    }
    const { link } = this;
    const attempt = async (): Promise<T> => {
      const cluster = await link.cluster;
      await cluster.refreshMetadataIfNecessary();
      return work(cluster);
    };
    try {
      return await link.client.withDeadline(attempt());
    } catch (error) {
      if (this.link === link) this.link = undefined;
      await link.client.close();
      throw error;
    }
  }

  private async connect(cluster: Cluster): Promise<Cluster> {
    await cluster.connect();
    await cluster.addTargetTopic(this.topic);
    if (this.partition >= cluster.findTopicPartitionMetadata(this.topic).length)
      throw new Error(`${this.topic} has no partition ${this.partition}`);
    return cluster;
  }
}
