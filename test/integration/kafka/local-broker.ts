import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { kafkaJvmArguments, runJava } from "./java.js";
import { withAdmin } from "./topics.js";

const START_TIMEOUT_MS = 120_000;

export const SINGLE_NODE_SETTINGS = {
  "process.roles": "broker,controller",
  "node.id": 1,
  "controller.listener.names": "CONTROLLER",
  "auto.create.topics.enable": false,
  "group.initial.rebalance.delay.ms": 0,
  "offsets.topic.num.partitions": 1,
  "offsets.topic.replication.factor": 1,
  "transaction.state.log.num.partitions": 1,
  "transaction.state.log.replication.factor": 1,
  "transaction.state.log.min.isr": 1,
};

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * Starts Apache Kafka on loopback. `listeners` maps the names of further listeners to their security protocols.
 * With `joining`, another broker, it becomes the second node of that one's cluster.
 * Ports and data outlast `stop` and `start`; call `remove` when done.
 */
export async function startLocalBroker({
  listeners = {},
  settings = {},
  systemProperties = {},
  formatArguments = [],
  joining = null,
} = {}) {
  const defines = Object.entries(systemProperties).map(([key, value]) => `-D${key}=${value}`);
  const jvmArguments = [...defines, ...(await kafkaJvmArguments())];
  const protocols = { PLAINTEXT: "PLAINTEXT", CONTROLLER: "PLAINTEXT", ...listeners };
  const names = Object.keys(protocols);
  const ports = await freePorts(names.length);
  const addresses = Object.fromEntries(names.map((name, i) => [name, `127.0.0.1:${ports[i]}`]));
  const brokers = [addresses.PLAINTEXT];
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-kafka-"));
  const properties = join(folder, "server.properties");
  const clusterId = joining?.clusterId ?? randomBytes(16).toString("base64url");
  const ownListeners = names.filter((name) => !joining || name !== "CONTROLLER");
  const lines = Object.entries({
    ...SINGLE_NODE_SETTINGS,
    ...(joining && { "process.roles": "broker", "node.id": 2 }),
    "controller.quorum.voters": `1@${(joining?.addresses ?? addresses).CONTROLLER}`,
    listeners: ownListeners.map((name) => `${name}://${addresses[name]}`),
    "listener.security.protocol.map": names.map((name) => `${name}:${protocols[name]}`),
    "log.dirs": join(folder, "data"),
    // A killed broker cannot register again until its last session has lapsed.
    "broker.session.timeout.ms": 4000,
    "broker.heartbeat.interval.ms": 500,
    ...settings,
  }).map(([key, value]) => `${key}=${value}\n`);
  writeFileSync(properties, lines.join(""));

  let child = null;
  const isRunning = () => child !== null && child.exitCode === null && child.signalCode === null;
  const kill = () => child?.kill("SIGKILL");
  process.on("exit", kill);

  const broker = {
    brokers,
    addresses,
    clusterId,
    async start() {
      let output = "";
      child = spawn("java", [...jvmArguments, "kafka.Kafka", properties], { stdio: ["ignore", "ignore", "pipe"] });
      child.stderr.on("data", (text) => {
        output = (output + text).slice(-8000);
      });
      const deadlineMs = Date.now() + START_TIMEOUT_MS;
      while (!(await answers(brokers))) {
        if (!isRunning() || Date.now() > deadlineMs) throw new Error(`Kafka did not start:\n${output}`);
        await sleep(200);
      }
    },
    /** Kills the broker as a crash would; pass "SIGTERM" for an orderly shutdown. */
    async stop(signal = "SIGKILL") {
      if (!isRunning()) return;
      child.kill(signal);
      await once(child, "exit");
    },
    async restart() {
      await broker.stop();
      await broker.start();
    },
    /** The sockets stay open and nothing answers, as when the network fails. */
    freeze: () => child.kill("SIGSTOP"),
    thaw: () => child.kill("SIGCONT"),
    async remove() {
      await broker.stop();
      process.off("exit", kill);
      rmSync(folder, { recursive: true, force: true });
    },
  };

  try {
    const format = ["format", `--cluster-id=${clusterId}`, "--config", properties, ...formatArguments];
    await runJava("kafka.tools.StorageTool", ...format);
    await broker.start();
  } catch (error) {
    await broker.remove();
    throw error;
  }
  return broker;
}

function answers(brokers) {
  return withAdmin(brokers, (admin) => admin.describeCluster(), { retries: 0 }).then(
    (cluster) => cluster.brokers.length > 0,
    () => false,
  );
}
