import { setTimeout as sleep } from "node:timers/promises";
import kafkajs, { type Admin } from "kafkajs";
import { InputError } from "../../src/errors.js";
import { MINUTE_MS } from "../../src/market/time.js";
import { REQUEST_TIMEOUT_MS, withDeadline } from "../kafka/client.js";
import { partitionsOf } from "../kafka/topic.js";
import { describeFault, type Site } from "./site.js";

export interface TopicPlan {
  readonly topic: string;
  readonly partitions: number;
  /** It follows a source, which may be given more partitions. */
  readonly mayGrow?: boolean;
  readonly settings: Readonly<Record<string, string | number>>;
}

export interface TopicFinding extends Pick<TopicPlan, "topic" | "partitions"> {
  readonly state: "ok" | "created" | "extended" | "wrong";
  readonly fault?: string;
}

const COMPACTED = { "cleanup.policy": "compact", "segment.ms": 10 * MINUTE_MS };
const READY_CHECKS = 50;
const READY_CHECK_MS = 100;

/** @param sources The number of partitions of each topic of ticks or fills. */
function planOf({ topics, shards }: Site, sources: ReadonlyMap<string, number>, retentionMs: number): TopicPlan[] {
  const kept = (ms: number): TopicPlan["settings"] => ({
    "cleanup.policy": "delete",
    "retention.ms": ms,
    "retention.bytes": -1,
  });
  return [
    { topic: topics.setup, partitions: 1, settings: COMPACTED },
    { topic: topics.journal, partitions: 1, settings: kept(retentionMs) },
    { topic: topics.state, partitions: shards, settings: COMPACTED },
    ...[...sources].map(([source, partitions]) => ({
      topic: topics.stateOf(source),
      partitions,
      mayGrow: true,
      settings: COMPACTED,
    })),
    { topic: topics.events, partitions: shards, settings: kept(retentionMs) },
    { topic: topics.audit, partitions: 1, settings: kept(-1) },
    { topic: topics.requests, partitions: 1, settings: { ...kept(MINUTE_MS), "segment.ms": 10 * MINUTE_MS } },
  ];
}

/**
 * Says how each of the cluster's topics stands, having first created or extended it if `mayChange`.
 * @throws InputError if a source's topic is missing.
 */
export async function reviewTopics(
  site: Site,
  sources: readonly string[],
  retentionMs: number,
  mayChange: boolean,
): Promise<TopicFinding[]> {
  const client = site.newClient();
  const admin = client.kafka.admin();
  const review = async (): Promise<TopicFinding[]> => {
    await admin.connect();
    const counts = new Map<string, number>();
    for (const topic of sources) counts.set(topic, await partitionsOf(admin, topic));
    const missing = sources.filter((topic) => counts.get(topic) === 0);
    if (missing.length > 0) throw new InputError(`The source topic ${missing.join(", ")} does not exist`);
    const findings: TopicFinding[] = [];
    for (const plan of planOf(site, counts, retentionMs)) {
      const found = await partitionsOf(admin, plan.topic);
      const state = mayChange ? await provide(admin, plan, found, site.replicationFactor) : "ok";
      const fault = await faultOf(admin, plan, state === "ok" ? found : plan.partitions);
      findings.push({ topic: plan.topic, partitions: plan.partitions, state: fault ? "wrong" : state, fault });
    }
    return findings;
  };
  try {
    return await withDeadline(review(), 6 * REQUEST_TIMEOUT_MS);
  } catch (error) {
    throw error instanceof InputError ? error : new Error(describeFault(site, error), { cause: error });
  } finally {
    await client.close();
  }
}

async function provide(
  admin: Admin,
  plan: TopicPlan,
  found: number,
  replicationFactor?: number,
): Promise<TopicFinding["state"]> {
  const { topic, partitions, mayGrow, settings } = plan;
  if (found === 0) {
    const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value: `${value}` }));
    // kafkajs's own wait fails if the broker has yet to hear of the topic from the controller.
    await admin.createTopics({
      topics: [{ topic, numPartitions: partitions, replicationFactor, configEntries }],
      waitForLeaders: false,
    });
  } else if (mayGrow && found < partitions) {
    await admin.createPartitions({ topicPartitions: [{ topic, count: partitions }] });
  } else return "ok";
  for (let check = 0; check < READY_CHECKS; check++) {
    const ready = await admin.fetchTopicOffsets(topic).catch(() => []);
    if (ready.length === partitions) return found === 0 ? "created" : "extended";
    await sleep(READY_CHECK_MS);
  }
  throw new Error(`${topic} has partitions without a leader`);
}

async function faultOf(
  admin: Admin,
  { topic, partitions, mayGrow, settings }: TopicPlan,
  found: number,
): Promise<string | undefined> {
  if (found === 0) return "does not exist";
  if (found !== partitions)
    return `has ${found} partitions and needs ${partitions}${mayGrow ? "" : "; cluster.shards cannot change, so give the cluster a new name"}`;
  const { resources } = await admin.describeConfigs({
    includeSynonyms: false,
    resources: [{ type: kafkajs.ConfigResourceTypes.TOPIC, name: topic, configNames: ["cleanup.policy"] }],
  });
  const [policy, needed] = [resources[0].configEntries[0].configValue, settings["cleanup.policy"]];
  return policy === needed ? undefined : `has cleanup.policy ${policy} and needs ${needed}, or it will lose records`;
}
