import kafkajs, { type Admin, type ConfigEntries } from "kafkajs";
import { explainFailure } from "../kafka/failure.js";
import type { Site } from "./site.js";
import { durable, isMet, type Need } from "./topic-settings.js";
import { comesTrue, type TopicPlan, withAdmin } from "./topics.js";

/** How the settings of a topic that exists stand. */
export interface SettingsFinding {
  readonly topic: string;
  /** Each with its remedy. */
  readonly faults: readonly string[];
  readonly changes: readonly string[];
  readonly hasWrongPolicy?: boolean;
}

/** As they take effect, whether they are the topic's own or the brokers' defaults. */
type Settings = ReadonlyMap<string, ConfigEntries>;

const { TOPIC } = kafkajs.ConfigResourceTypes;
const { TOPIC_CONFIG } = kafkajs.ConfigSource;

/** Looks at every setting that can lose records, and mends those that are wrong if `mayChange`. */
export function reviewSettings(
  site: Site,
  plans: readonly TopicPlan[],
  mayChange: boolean,
): Promise<SettingsFinding[]> {
  return withAdmin(site, async (admin) => {
    const { journal, events } = site.topics;
    // The journal's retention is the record of the one in force. Until that changes, events may be kept for longer.
    const retention = plans.find(({ topic }) => topic === journal)?.needs.find(isRetention);
    const isRetentionNew = (await settingsOf(admin, journal)).get("retention.ms")?.configValue !== retention?.value;
    const findings: SettingsFinding[] = [];
    // The events come before the journal, so that a change that fails half way is still seen as one.
    for (const { topic, needs } of plans.toReversed()) {
      const isExact = (need: Need): boolean => topic === events && isRetentionNew && isRetention(need);
      const exacting = needs.map((need) => (isExact(need) ? { ...need, allows: undefined } : need));
      findings.unshift(await reviewTopic(admin, topic, exacting, site.replicationFactor, mayChange));
    }
    return findings;
  });
}

/** Warns of what loses records and is not Tailwatch's to mend. */
export function warnOfLosses(site: Site, sources: readonly string[]): Promise<void> {
  return withAdmin(site, async (admin) => {
    const [{ low }] = await admin.fetchTopicOffsets(site.topics.audit);
    if (low !== "0") site.log.warn(`${site.topics.audit} has already lost its records up to number ${low}`);
    for (const topic of sources) {
      // An account that may read a topic need not be shown its settings.
      const settings = await settingsOf(admin, topic).catch(() => undefined);
      if (settings?.get("cleanup.policy")?.configValue.includes("compact"))
        site.log.warn(`${topic} is compacted, so a reader that is behind misses all but the last record of each key`);
    }
  });
}

async function reviewTopic(
  admin: Admin,
  topic: string,
  ownNeeds: readonly Need[],
  replicationFactor: number = 1,
  mayChange: boolean,
): Promise<SettingsFinding> {
  const [{ partitions }] = (await admin.fetchTopicMetadata({ topics: [topic] })).topics;
  const replicas = Math.min(...partitions.map((partition) => partition.replicas.length));
  const tooFew = `has a replication factor of ${replicas} and needs ${replicationFactor}; add replicas with kafka-reassign-partitions.sh, or lower cluster.replicationFactor`;
  const faults = replicas < replicationFactor ? [tooFew] : [];
  const needs = [...ownNeeds, ...durable(replicas)];
  const settings = await settingsOf(admin, topic);
  const unmet = unmetOf(needs, settings);
  const found = ({ name }: Need): string => {
    const entry = settings.get(name);
    return `${name} ${entry?.configValue}${entry?.configSource === TOPIC_CONFIG ? "" : " (the brokers' default)"}`;
  };
  const refused = (remedy: (need: Need) => string): SettingsFinding => ({
    topic,
    faults: [
      ...faults,
      ...unmet.map((need) => `has ${found(need)} and needs ${need.value}, or ${need.harm}; ${remedy(need)}`),
    ],
    changes: [],
    hasWrongPolicy: unmet.some(({ name }) => name === "cleanup.policy"),
  });
  if (!mayChange || unmet.length === 0) return refused(() => "tailwatch cluster sets it");
  try {
    await mend(admin, topic, settings, unmet);
    return { topic, faults, changes: unmet.map((need) => `${found(need)} is now ${need.value}`) };
  } catch (error) {
    return refused(
      ({ name, value }) =>
        `it could not be set (${explainFailure(error)}), so have an administrator run ` +
        `kafka-configs.sh --alter --topic ${topic} --add-config ${name}=${value}`,
    );
  }
}

/** kafkajs can only replace all of a topic's own settings, so those that it has are sent again. */
async function mend(admin: Admin, topic: string, settings: Settings, unmet: readonly Need[]): Promise<void> {
  const own = [...settings.values()].filter(({ configSource }) => configSource === TOPIC_CONFIG);
  const values = new Map(own.map(({ configName, configValue }) => [configName, configValue]));
  for (const { name, value } of unmet) values.set(name, value);
  const configEntries = [...values].map(([name, value]) => ({ name, value }));
  await admin.alterConfigs({ validateOnly: false, resources: [{ type: TOPIC, name: topic, configEntries }] });
  if (!(await comesTrue(async () => unmetOf(unmet, await settingsOf(admin, topic)).length === 0)))
    throw new Error("the broker took the change and did not make it");
}

async function settingsOf(admin: Admin, topic: string): Promise<Settings> {
  const { resources } = await admin.describeConfigs({
    includeSynonyms: false,
    resources: [{ type: TOPIC, name: topic }],
  });
  return new Map(resources[0].configEntries.map((entry) => [entry.configName, entry]));
}

/** A broker that does not list a setting does not have it. */
function unmetOf(needs: readonly Need[], settings: Settings): Need[] {
  return needs.filter((need) => !isMet(need, settings.get(need.name)?.configValue ?? need.value));
}

function isRetention({ name }: Need): boolean {
  return name === "retention.ms";
}
