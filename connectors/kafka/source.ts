import type { KafkaReadConfig } from "../../src/config/connectors.js";
import type { Batched, FeedMessage } from "../../src/market/feed.js";
import { acknowledged, type Emit } from "../../src/pipeline/acknowledged.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import type { Log, Source } from "../../src/pipeline/ports.js";
import { clientFactory, type KafkaClient } from "./client.js";
import { describeFailure } from "./failure.js";
import type { Lookup, RecordCodec } from "./record-codec.js";
import { type PartitionStart, TopicConsumer } from "./source/consumer.js";
import { Outbox } from "./source/outbox.js";
import {
  formatPosition,
  type PartitionBounds,
  type Positions,
  parsePosition,
  settlePositions,
} from "./source/positions.js";

type NamedConfig = KafkaReadConfig & { readonly name: string };

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;
/** A consumer that joins and dies at once, as on a batch that cannot be read, must still back off. */
const HEALTHY_AFTER_MS = 60_000;

export function kafkaSource<Batch>(config: NamedConfig, codec: RecordCodec<Batch>, log: Log): Source<Batch> {
  const newClient = clientFactory(config, log);
  return {
    name: config.name,
    open(signal, resumeAt = new Map()) {
      return acknowledged(
        (emit, stopping) => new TopicFeed(config, codec, log, resumeAt, emit, stopping).run(newClient),
        signal,
      );
    },
  };
}

/** Keeps a topic flowing through as many consumers as it takes. */
class TopicFeed<Batch> {
  private readonly outboxes = new Map<number, Outbox<Batch>>();
  private readonly positions: Positions = new Map();
  /** Of the topic in which each partition's position lies. */
  private readonly topicIds = new Map<number, string | undefined>();
  /** Whether records were lost that downstream has yet to hear of. A consumer may fail before it can say so. */
  private hasGap = false;
  private unfinishedLookup: Lookup | undefined;

  constructor(
    private readonly config: NamedConfig,
    private readonly codec: RecordCodec<Batch>,
    private readonly log: Log,
    resumeAt: ReadonlyMap<number, string>,
    private readonly emit: Emit<FeedMessage<Batch>>,
    private readonly stopping: AbortSignal,
  ) {
    for (const [partition, text] of resumeAt) {
      const { offset, topicId } = parsePosition(text);
      this.positions.set(partition, offset);
      this.topicIds.set(partition, topicId);
    }
  }

  async run(newClient: () => KafkaClient): Promise<void> {
    const backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
    while (!this.stopping.aborted) {
      const startMs = performance.now();
      await this.consume(newClient());
      if (performance.now() - startMs > HEALTHY_AFTER_MS) backoff.reset();
      await backoff.wait(this.stopping);
    }
  }

  /** Returns once one consumer has failed or been stopped, and downstream has taken the news. */
  private async consume(client: KafkaClient): Promise<void> {
    const { config, emit, stopping } = this;
    const notices: Promise<void>[] = [];
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => {
      end = () => {
        for (const outbox of this.outboxes.values()) outbox.reset();
        resolve();
      };
    });
    const consumer = new TopicConsumer(client, config, {
      lookUp: (lookup) => this.lookUp(lookup),
      plan: (bounds, topicId) => this.plan(bounds, topicId),
      connected: (partitions) => {
        notices.push(
          emit({ kind: "connected", source: config.name, partitions, ...(this.hasGap && { hasGap: true }) }),
        );
        this.hasGap = false;
      },
      failed: (error) => {
        end();
        notices.push(emit({ kind: "disconnected", source: config.name, cause: describeFailure(error, config) }));
      },
    });
    stopping.addEventListener("abort", end);
    consumer.start();
    await ended;
    stopping.removeEventListener("abort", end);
    await consumer.close();
    await Promise.all(notices);
  }

  private async lookUp(lookup: Lookup | undefined = this.unfinishedLookup): Promise<void> {
    this.unfinishedLookup = lookup;
    await lookup?.();
    if (this.unfinishedLookup === lookup) this.unfinishedLookup = undefined;
  }

  private plan(bounds: readonly PartitionBounds[], topicId: string | undefined): PartitionStart<Batch>[] {
    const { name, topic, fromBeginning } = this.config;
    const outdated = [...this.topicIds].flatMap(([partition, id]) =>
      id && topicId && id !== topicId ? [partition] : [],
    );
    for (const move of settlePositions(this.positions, bounds, fromBeginning, new Set(outdated))) {
      this.log.error(`Kafka topic ${topic}, ${move}`);
      this.hasGap = true;
    }
    this.topicIds.clear();
    for (const { partition } of bounds) this.topicIds.set(partition, topicId);
    const emit: Emit<Batched<Batch>> = (message) => {
      const position = formatPosition(`${message.position}`, this.topicIds.get(message.partition));
      return this.emit({ ...message, position });
    };
    return [...this.positions].map(([partition, offset]) => {
      const outbox = this.outboxes.get(partition) ?? new Outbox(name, partition, this.positions, emit, this.codec);
      this.outboxes.set(partition, outbox);
      return { partition, offset, outbox };
    });
  }
}
