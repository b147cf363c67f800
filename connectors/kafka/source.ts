import type { KafkaReadConfig } from "../../src/config/connectors.js";
import type { Codec, FeedMessage } from "../../src/market/feed.js";
import { acknowledged, type Emit } from "../../src/pipeline/acknowledged.js";
import { Backoff } from "../../src/pipeline/backoff.js";
import type { Log, Source } from "../../src/pipeline/ports.js";
import { clientFactory, type KafkaClient } from "./client.js";
import { describeFailure } from "./failure.js";
import { type PartitionStart, TopicConsumer } from "./source/consumer.js";
import { Outbox } from "./source/outbox.js";
import { type PartitionBounds, type Positions, settlePositions } from "./source/positions.js";

type NamedConfig = KafkaReadConfig & { readonly name: string };

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;
/** A consumer that joins and dies at once, as on a batch that cannot be read, must still back off. */
const HEALTHY_AFTER_MS = 60_000;

export function kafkaSource<Batch>(config: NamedConfig, codec: Codec<Batch>, log: Log): Source<Batch> {
  const newClient = clientFactory(config, log);
  return {
    name: config.name,
    open(signal, resumeAt = new Map()) {
      const positions: Positions = new Map([...resumeAt].map(([partition, offset]) => [partition, BigInt(offset)]));
      return acknowledged(
        (emit, stopping) => new TopicFeed(config, codec, log, positions, emit, stopping).run(newClient),
        signal,
      );
    },
  };
}

/** Keeps a topic flowing through as many consumers as it takes. */
class TopicFeed<Batch> {
  private readonly outboxes = new Map<number, Outbox<Batch>>();

  constructor(
    private readonly config: NamedConfig,
    private readonly codec: Codec<Batch>,
    private readonly log: Log,
    private readonly positions: Positions,
    private readonly emit: Emit<FeedMessage<Batch>>,
    private readonly stopping: AbortSignal,
  ) {}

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
      plan: (bounds) => this.plan(bounds),
      connected: (partitions) => notices.push(emit({ kind: "connected", source: config.name, partitions })),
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

  private plan(bounds: readonly PartitionBounds[]): PartitionStart<Batch>[] {
    const { name, topic, fromBeginning } = this.config;
    for (const move of settlePositions(this.positions, bounds, fromBeginning))
      this.log.error(`Kafka topic ${topic}, ${move}`);
    return [...this.positions].map(([partition, offset]) => {
      const outbox = this.outboxes.get(partition) ?? new Outbox(name, partition, this.positions, this.emit, this.codec);
      this.outboxes.set(partition, outbox);
      return { partition, offset, outbox };
    });
  }
}
