import type { JournalRecord, Message, Setup } from "../../src/cluster/records.js";
import type { Published } from "../../src/cluster/stored-state.js";
import { same } from "../../src/definition/same.js";
import { InputError } from "../../src/errors.js";
import type { Bar } from "../../src/market/bars/bar.js";
import { historyInputs } from "../../src/pipeline/recovery/history-tail.js";
import { SETUP_STATE } from "../../src/storage/cluster.js";
import { PartitionLog } from "../kafka/partition-log.js";
import { Lease } from "./lease.js";
import type { Site } from "./site.js";
import { readCheckpoint, readHead } from "./stored-state.js";

export interface Publication {
  readonly setup: Setup;
  /** The sources that are not to be read from their beginning. */
  readonly fromNowOn: readonly string[];
  /** Asked for only if the cluster is new. */
  history(): Promise<readonly Bar[]>;
}

/** Puts a config in force for every instance, at one place in the journal. Returns false if it already was. */
export async function publishSetup(site: Site, { setup, fromNowOn, history }: Publication): Promise<boolean> {
  const lease = new Lease(site, { topic: site.topics.setup, partition: 0 }, SETUP_STATE);
  try {
    const before = (await lease.take())?.checkpoint;
    if (before && same(before.setup, setup)) return false;
    checkSuccession(before, setup);
    const bars = before ? [] : await history();
    const firstOffsets = new Map(before?.firstOffsets);
    const { ticks = [], fills = [] } = before?.setup.sources ?? {};
    for (const topic of fromNowOn)
      if (![...ticks, ...fills].includes(topic)) firstOffsets.set(topic, await endsOf(site, topic));
    const past = historyInputs(setup.definition, bars).map(
      ({ bar, backtest }): Message => ({ kind: "history", bar, backtest }),
    );
    const warmUp: Message[] = [...past, { kind: "start" }];
    const messages: Message[] = [{ kind: "setup", ...setup }, ...(before ? [] : warmUp)];
    const startMs = before?.startMs ?? bars.at(-1)?.endMs ?? Number.NEGATIVE_INFINITY;
    await lease.commit({
      journal: messages.map((message): JournalRecord => ({ message, atMs: Date.now() })),
      state: { progress: null, checkpoint: { setup, startMs, firstOffsets } },
    });
    return true;
  } finally {
    await lease.close();
  }
}

/** @throws InputError if the setup cannot follow the one in force. */
export function checkSuccession(before: Published | undefined, setup: Setup): void {
  if (before && before.setup.definition.barMs !== setup.definition.barMs)
    throw new InputError("A cluster's bars cannot change their length: give the cluster a new name");
}

export function setupInForce(site: Site): Promise<Published | undefined> {
  const reader = new SetupReader(site);
  return reader.latest().finally(() => reader.close());
}

async function endsOf({ newClient }: Site, topic: string): Promise<number[]> {
  const client = newClient();
  try {
    const admin = client.kafka.admin();
    await admin.connect();
    const bounds = await admin.fetchTopicOffsets(topic);
    return bounds.sort((a, b) => a.partition - b.partition).map(({ high }) => Number(high));
  } finally {
    await client.close();
  }
}

/** The setup in force. It is read again only when it has changed, and is the same object until then. */
export class SetupReader {
  private readonly log: PartitionLog;
  private known: { readonly end: number; readonly published: Promise<Published | undefined> } | undefined;

  constructor({ newClient, topics }: Site) {
    this.log = new PartitionLog(newClient, topics.setup, 0);
  }

  async latest(): Promise<Published | undefined> {
    const end = await this.log.offsetOf("end");
    if (this.known?.end !== end) this.known = { end, published: this.read() };
    return this.known.published.catch((error: unknown) => {
      this.known = undefined;
      throw error;
    });
  }

  close(): Promise<void> {
    return this.log.close();
  }

  private async read(): Promise<Published | undefined> {
    const head = await readHead(this.log, SETUP_STATE.head);
    return head && readCheckpoint(this.log, SETUP_STATE.checkpoint, head);
  }
}
