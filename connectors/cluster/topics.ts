import { setTimeout as sleep } from "node:timers/promises";
import type { Admin } from "kafkajs";
import { InputError } from "../../src/errors.js";
import { MINUTE_MS } from "../../src/market/time.js";
import { REQUEST_TIMEOUT_MS } from "../kafka/client.js";
import { partitionsOf } from "../kafka/topic.js";
import { describeFault, type Site } from "./site.js";
import { COMPACTED, FOR_EVER, keptFor, type Need, SHORT_SEGMENTS } from "./topic-settings.js";

export interface TopicPlan {
  readonly topic: string;
  readonly partitions: number;
  /** It follows a source, which may be given more partitions. */
  readonly mayGrow?: boolean;
  readonly hasShortSegments?: boolean;
  /** How it keeps its records. */
  readonly needs: readonly Need[];
}

export interface TopicFinding extends Pick<TopicPlan, "topic" | "partitions"> {
  readonly state: "ok" | "created" | "extended" | "mended" | "wrong";
  readonly fault?: string;
  /** Each setting that was changed. */
  readonly changes?: readonly string[];
}

const READY_CHECKS = 50;
const READY_CHECK_MS = 100;

/** @throws InputError if a source's topic is missing. */
export async function planTopics(site: Site, sources: readonly string[], retentionMs: number): Promise<TopicPlan[]> {
  const { topics, shards } = site;
  const counts = await withAdmin(site, async (admin) => {
    const found = new Map<string, number>();
    for (const topic of sources) found.set(topic, await partitionsOf(admin, topic));
    return found;
  });
  const missing = sources.filter((topic) => counts.get(topic) === 0);
  if (missing.length > 0) throw new InputError(`The source topic ${missing.join(", ")} does not exist`);
  const compacted = { needs: COMPACTED, hasShortSegments: true };
  return [
    { topic: topics.setup, partitions: 1, ...compacted },
    { topic: topics.journal, partitions: 1, needs: keptFor(retentionMs, false) },
    { topic: topics.state, partitions: shards, ...compacted },
    ...[...counts].map(([source, partitions]) => ({
      topic: topics.stateOf(source),
      partitions,
      mayGrow: true,
      ...compacted,
    })),
    { topic: topics.events, partitions: shards, needs: keptFor(retentionMs) },
    { topic: topics.audit, partitions: 1, needs: keptFor(FOR_EVER) },
    { topic: topics.requests, partitions: 1, needs: keptFor(MINUTE_MS), hasShortSegments: true },
  ];
}

/** Says whether each topic has its partitions, having first created or extended it if `mayChange`. */
export function reviewTopics(site: Site, plans: readonly TopicPlan[], mayChange: boolean): Promise<TopicFinding[]> {
  return withAdmin(site, async (admin) => {
    const findings: TopicFinding[] = [];
    for (const plan of plans) {
      const found = await partitionsOf(admin, plan.topic);
      const state = mayChange ? await provide(admin, plan, found, site.replicationFactor) : "ok";
      const fault = state === "ok" ? faultOf(plan, found) : undefined;
      findings.push({ topic: plan.topic, partitions: plan.partitions, state: fault ? "wrong" : state, fault });
    }
    return findings;
  });
}

/** A line for each topic that is wrong. */
export function faultsIn(findings: readonly TopicFinding[]): string[] {
  return findings.flatMap(({ topic, fault }) => (fault ? [`${topic} ${fault}`] : []));
}

export async function withAdmin<T>(site: Site, work: (admin: Admin) => Promise<T>): Promise<T> {
  const client = site.newClient();
  const admin = client.kafka.admin();
  try {
    return await client.withDeadline(
      admin.connect().then(() => work(admin)),
      6 * REQUEST_TIMEOUT_MS,
    );
  } catch (error) {
    throw new Error(describeFault(site, error), { cause: error });
  } finally {
    await client.close();
  }
}

/** Whether it comes to hold within some seconds. A broker hears of a change a moment after the controller has made it. */
export async function comesTrue(holds: () => Promise<boolean>): Promise<boolean> {
  for (let check = 0; check < READY_CHECKS; check++) {
    if (await holds().catch(() => false)) return true;
    await sleep(READY_CHECK_MS);
  }
  return false;
}

async function provide(
  admin: Admin,
  { topic, partitions, mayGrow, hasShortSegments, needs }: TopicPlan,
  found: number,
  replicationFactor?: number,
): Promise<TopicFinding["state"]> {
  if (found === 0) {
    const configEntries = [...needs, ...(hasShortSegments ? [SHORT_SEGMENTS] : [])];
    // kafkajs's own wait fails if the broker has yet to hear of the topic from the controller.
    await admin.createTopics({
      topics: [{ topic, numPartitions: partitions, replicationFactor, configEntries }],
      waitForLeaders: false,
    });
  } else if (mayGrow && found < partitions) {
    await admin.createPartitions({ topicPartitions: [{ topic, count: partitions }] });
  } else return "ok";
  if (!(await comesTrue(async () => (await admin.fetchTopicOffsets(topic)).length === partitions)))
    throw new Error(`${topic} has partitions without a leader`);
  return found === 0 ? "created" : "extended";
}

function faultOf({ partitions, mayGrow }: TopicPlan, found: number): string | undefined {
  if (found === 0) return "does not exist";
  if (found === partitions) return undefined;
  return `has ${found} partitions and needs ${partitions}${mayGrow ? "" : "; cluster.shards cannot change, so give the cluster a new name"}`;
}
