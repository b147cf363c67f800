import { randomUUID } from "node:crypto";
import { stringify } from "yaml";
import { createTopic, produce, readTopic } from "../integration/kafka/topics.js";
import { eventually, startMonitor, tailwatch } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

export const SESSION_TIMEOUT_MS = 3000;
/** Longer than the 60 s for which a dead writer's transaction can shut the journal. */
export const PATIENCE_MS = 180_000;
export const BROKER_SETTINGS = { "group.min.session.timeout.ms": SESSION_TIMEOUT_MS };

/** New source topics, and the config of a cluster on them. Nothing of the cluster's own exists yet. */
export async function newCluster(brokers, base, { shards, partitions, sessionMs = SESSION_TIMEOUT_MS }) {
  const folder = scratchFolder();
  const name = `c${randomUUID().slice(0, 8)}`;
  const [ticks, fills] = [await createTopic(brokers, partitions), await createTopic(brokers, 1)];
  const config = {
    ...base,
    // Polling must not use up what the next request needs.
    server: { maxComputationsPerSecond: 10_000 },
    sources: [{ type: "kafka", brokers, topic: ticks }],
    fills: [{ type: "kafka", brokers, topic: fills }],
    cluster: { name, shards, sessionTimeout: `${sessionMs}ms` },
  };
  const fileOf = (changes) => folder.write("setup.yaml", stringify({ ...config, ...changes }));
  const asRecord = (message) => ({ value: JSON.stringify(message) });
  return {
    folder,
    config,
    fileOf,
    setUp: (changes = {}, flags = []) => tailwatch(["cluster", fileOf(changes), ...flags]),
    start: (role) => startMonitor(scratchFolder(), config, { flags: ["--role", role] }),
    sendTicks: (messages, partitionOf) =>
      produce(
        brokers,
        ticks,
        messages.map((tick) => ({ ...asRecord(tick), partition: partitionOf(tick) })),
      ),
    sendFills: (messages) => produce(brokers, fills, messages.map(asRecord)),
    /** As a plain read-committed consumer sees them. */
    events: async () => (await readTopic(brokers, `${name}.events`)).map(({ value }) => JSON.parse(value)),
  };
}

export async function call({ url }, path, body) {
  const request = body && {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(`${url}/api/v1/${path}`, request);
  return { status: response.status, body: await response.json() };
}

/** As `call`, but sent again while a stall makes it fail. If it `wasRepeated`, a change may have been made already. */
export async function insist(instance, path, body) {
  let attempts = 0;
  const answer = await eventually(async () => {
    attempts++;
    const attempt = await call(instance, path, body);
    if (attempt.status === 503) throw new Error(attempt.body.error.message);
    return attempt;
  }, PATIENCE_MS);
  return { ...answer, wasRepeated: attempts > 1 };
}

/** The shards or partitions that an instance's metrics say it is running. */
export async function partsOf(instance, role) {
  const pattern = new RegExp(`^tailwatch_cluster_lag_seconds\\{role="${role}",part="([^"]+)"`, "gm");
  return [...(await instance.metrics()).matchAll(pattern)].map(([, part]) => part);
}

export const readiness = async ({ url }) => (await fetch(`${url}/readyz`)).status;
