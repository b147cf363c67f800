import { randomUUID } from "node:crypto";
import type { Letter } from "../../src/cluster/letter.js";
import { messageOf, Refusal } from "../../src/errors.js";
import type { StoredType } from "../../src/storage/stored-type.js";
import { listed } from "../../src/wording.js";
import type { KafkaRecord } from "../kafka/chunks.js";
import type { LogRecord } from "../kafka/partition-log.js";
import { type KafkaPublisher, kafkaPublisher } from "../kafka/publisher.js";
import { Assembler, framesOf, nameOf } from "./frames.js";
import { ANSWER_WITHIN_MS } from "./shard-access.js";
import type { Site } from "./site.js";
import { tail } from "./tail.js";

/** Undefined from an instance that does not run the shard. */
export type Responder<Question, Answer> = (shard: number, question: Question) => Promise<Answer> | undefined;

const QUESTION = "question";

/**
 * Questions to shards and their answers, over one topic. Instances therefore need no address of each other, and no
 * trust beyond Kafka's own.
 */
export class Exchange<Question, Answer> {
  isConnected = false;
  private readonly publisher: KafkaPublisher;
  private readonly assembler: Assembler<Letter<Question, Answer>>;
  private readonly awaited = new Map<string, (shard: number, answer: Answer) => void>();
  private sending: Promise<void> = Promise.resolve();
  private unsent: KafkaRecord[] | undefined;

  constructor(
    private readonly site: Site,
    private readonly letters: StoredType<Letter<Question, Answer>>,
    private readonly respond: Responder<Question, Answer>,
  ) {
    this.assembler = new Assembler(letters);
    this.publisher = kafkaPublisher({ ...site.connection, topic: site.topics.requests }, site.log);
  }

  async run(signal: AbortSignal): Promise<void> {
    const listener = {
      positioned: (): void => {
        this.isConnected = true;
      },
      lost: (): void => {
        this.isConnected = false;
      },
      records: (records: readonly LogRecord[]): void => {
        for (const record of records) this.receive(record);
      },
    };
    await tail(this.site, { topic: this.site.topics.requests, partition: 0 }, listener, signal);
    await this.publisher.close();
  }

  /** The answers, in the order of the shards. @throws Refusal unless all of them come in time. */
  ask(shards: readonly number[], question: Question): Promise<Answer[]> {
    if (!this.isConnected) return Promise.reject(new Refusal("unavailable", "This instance cannot reach Kafka"));
    const id = randomUUID();
    const answers = new Map<number, Answer>();
    let timer: NodeJS.Timeout;
    return new Promise<Answer[]>((resolve, reject) => {
      const giveUp = (cause: string): void => reject(new Refusal("unavailable", cause));
      timer = setTimeout(() => {
        const silent = shards.filter((shard) => !answers.has(shard)).map(String);
        giveUp(`Shard ${listed(silent)} did not answer: it has no risk worker, or is catching up`);
      }, ANSWER_WITHIN_MS);
      this.awaited.set(id, (shard, answer) => {
        if (answers.set(shard, answer).size === shards.length)
          resolve([...answers].sort(([a], [b]) => a - b).map(([, one]) => one));
      });
      this.send(`${QUESTION}/${id}`, { kind: "question", id, shards, question }).catch((error: unknown) =>
        giveUp(messageOf(error)),
      );
    }).finally(() => {
      clearTimeout(timer);
      this.awaited.delete(id);
    });
  }

  private receive(record: LogRecord): void {
    const [addressee] = nameOf(record).split("/");
    const letter = addressee === QUESTION || this.awaited.has(addressee) ? this.assembler.add(record) : undefined;
    if (letter?.kind === "answer") this.awaited.get(letter.id)?.(letter.shard, letter.answer);
    if (letter?.kind !== "question") return;
    const { id, question } = letter;
    for (const shard of letter.shards) {
      this.respond(shard, question)
        ?.then((answer) => this.send(`${id}/${randomUUID()}`, { kind: "answer", id, shard, answer }))
        .catch((error: unknown) => this.site.log.debug(`Shard ${shard} gave no answer: ${messageOf(error)}`));
    }
  }

  /** Letters that pile up during one send go together in the next. */
  private send(name: string, letter: Letter<Question, Answer>): Promise<void> {
    if (!this.unsent) {
      const records: KafkaRecord[] = [];
      const flush = (): Promise<void> => {
        this.unsent = undefined;
        return this.publisher.send(records);
      };
      this.unsent = records;
      this.sending = this.sending.then(flush, flush);
    }
    this.unsent.push(...framesOf(name, this.letters, letter));
    return this.sending;
  }
}
