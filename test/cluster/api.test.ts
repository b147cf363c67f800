import { once } from "node:events";
import kafkajs from "kafkajs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { ROUTES } from "../../connectors/http/routes.js";
import { shardOf } from "../../src/engine/shard.js";
import { expectNoTrespass, operationsOf, ownAnswers } from "../connectors/http/rights/cases.js";
import { FOREIGN, floor, populate, RATES, TOKENS } from "../connectors/http/rights/floor.js";
import { send } from "../connectors/http/served.js";
import { startLiveTicks } from "../integration/kafka/live-ticks.js";
import { startLocalBroker } from "../integration/kafka/local-broker.js";
import { awaitGroupCoordinator, withAdmin } from "../integration/kafka/topics.js";
import { eventually, startMonitor, tailwatch } from "../support/cli.js";
import { randomPrices, START_MS, select } from "../support/desk.js";
import { asCsv, ticksOf } from "../support/feed.js";
import { byId, FIRM, FIRM_SYMBOLS } from "../support/firm.js";
import { scratchFolder } from "../support/scratch.js";
import { BROKER_SETTINGS, call, insist, newCluster, PATIENCE_MS, readiness } from "./rig.js";

const BAR_MS = 60_000;
const DAY_MS = 86_400_000;
let broker = null;

beforeAll(async () => {
  broker = await startLocalBroker({
    settings: {
      ...BROKER_SETTINGS,
      "log.retention.bytes": 1e9,
      "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
      "allow.everyone.if.no.acl.found": true,
    },
  });
  await awaitGroupCoordinator(broker.brokers);
});
afterAll(() => broker?.remove());

test("the command creates and checks the topics, and nothing runs on a cluster that is not as its config says", async () => {
  const cluster = await newCluster(broker.brokers, FIRM, { shards: 2, partitions: 1 });
  const refusal = (cause) => ({ code: 2, stderr: expect.stringContaining(cause) });
  expect(await tailwatch(["run", cluster.fileOf({ server: { port: 0 } })])).toMatchObject(
    refusal("run tailwatch cluster"),
  );
  const { topics } = JSON.parse((await cluster.setUp({}, ["--json"])).stdout);
  expect(topics.map(({ state }) => state)).toEqual(new Array(8).fill("created"));
  const shards = { cluster: { ...cluster.config.cluster, shards: 3 } };
  expect(await cluster.setUp(shards)).toMatchObject(refusal("cluster.shards cannot change"));
  expect(await cluster.setUp({ bar: "5m" })).toMatchObject(refusal("cannot change their length"));
  expect(await cluster.setUp({ confidence: 0.95 }, ["--check"])).toMatchObject(
    refusal("not the config that is in force"),
  );
  const { topic } = cluster.config.sources[0];
  await withAdmin(broker.brokers, (admin) => admin.createPartitions({ topicPartitions: [{ topic, count: 2 }] }));
  await eventually(async () => expect((await cluster.setUp()).stdout).toContain(`${topic}: extended, 2 partitions`));
  expect(await cluster.setUp({}, ["--check"])).toMatchObject({ code: 0 });
});

test("topics that were made beforehand are mended or refused, and a new retention takes effect", async () => {
  const cluster = await newCluster(broker.brokers, FIRM, { shards: 1, partitions: 1 });
  const { name } = cluster.config.cluster;
  const { TOPIC } = kafkajs.ConfigResourceTypes;
  const admin = (work) => withAdmin(broker.brokers, work);
  const entries = (settings) => Object.entries(settings).map(([key, value]) => ({ name: key, value: `${value}` }));
  const settingsOf = async (part) => {
    const { resources } = await admin((it) =>
      it.describeConfigs({ resources: [{ type: TOPIC, name: `${name}.${part}` }] }),
    );
    return Object.fromEntries(resources[0].configEntries.map((entry) => [entry.configName, entry.configValue]));
  };
  const retentions = () =>
    Promise.all(["journal", "events", "audit"].map(async (part) => (await settingsOf(part))["retention.ms"]));
  const made = {
    // With the brokers' defaults, of a week and a gigabyte.
    audit: { "compression.type": "gzip" },
    events: { "retention.ms": 30 * DAY_MS },
    requests: { "retention.ms": 1000, "max.message.bytes": 100_000 },
    state: { "cleanup.policy": "compact,delete", "unclean.leader.election.enable": true },
  };
  const topics = Object.entries(made).map(([part, own]) => ({ topic: `${name}.${part}`, configEntries: entries(own) }));
  const rule = (operation, permissionType) => ({
    resourceType: kafkajs.AclResourceTypes.TOPIC,
    resourceName: `${name}.audit`,
    resourcePatternType: kafkajs.ResourcePatternTypes.LITERAL,
    principal: "User:ANONYMOUS",
    host: "*",
    operation: kafkajs.AclOperationTypes[operation],
    permissionType: kafkajs.AclPermissionTypes[permissionType],
  });
  const acl = [rule("ALL", "ALLOW"), rule("ALTER_CONFIGS", "DENY")];
  await admin(async (it) => {
    await it.createTopics({ topics, waitForLeaders: false });
    await it.createAcls({ acl });
  });

  const refused = await cluster.setUp();
  expect(refused.code).toBe(2);
  expect(refused.stderr).toMatch(
    /audit has retention.ms 604800000 \(the brokers' default\) and needs -1.*authorization.*--add-config retention.ms=-1/,
  );
  expect(refused.stderr).toContain("audit has retention.bytes 1000000000");
  expect(await settingsOf("state")).toMatchObject({
    "cleanup.policy": "compact",
    "unclean.leader.election.enable": "false",
  });
  expect(await settingsOf("requests")).toMatchObject({ "retention.ms": "60000", "max.message.bytes": "1048588" });
  await admin((it) => it.deleteAcls({ filters: acl }));
  expect(await cluster.setUp({}, ["--check"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("audit has retention.ms"),
  });
  expect((await cluster.setUp()).stdout).toContain("audit: mended");
  expect(await settingsOf("audit")).toMatchObject({ "retention.bytes": "-1", "compression.type": "gzip" });
  expect(await retentions()).toEqual([`${7 * DAY_MS}`, `${30 * DAY_MS}`, "-1"]);

  const shorter = { retention: "2d" };
  expect(await cluster.setUp(shorter, ["--check"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("journal has retention.ms"),
  });
  expect(await cluster.setUp({ ...shorter, bar: "5m" })).toMatchObject({ code: 2 });
  expect(await retentions()).toEqual([`${7 * DAY_MS}`, `${30 * DAY_MS}`, "-1"]);
  expect((await cluster.setUp(shorter)).stdout).toContain("is now in force");
  expect(await retentions()).toEqual([`${2 * DAY_MS}`, `${2 * DAY_MS}`, "-1"]);
  expect((await cluster.setUp(shorter)).stdout).toContain("is already in force");
  const replicated = { ...shorter, cluster: { ...cluster.config.cluster, replicationFactor: 3 } };
  expect((await cluster.setUp(replicated, ["--check"])).stderr).toContain("has a replication factor of 1 and needs 3");
});

/** What each route that reads an engine is asked. */
const QUESTIONS = {
  getRisk: ["risk", "risk?portfolio=west&model=simple", "risk?portfolio=nobody"],
  getContributions: ["contributions?portfolio=firm", "contributions?portfolio=east&by=factor"],
  getStress: ["stress?portfolio=book2"],
  getPositions: ["positions?portfolio=firm", "positions?portfolio=west"],
  getPortfolios: ["portfolios"],
  getBacktests: ["backtests"],
  getHistory: ["history?portfolio=east"],
  getTrafficLights: ["traffic-lights"],
  getModel: ["model?portfolio=west"],
  getLimits: ["limits"],
  getFills: ["fills"],
  getTrades: ["trades", "trades?portfolio=west"],
  getIncidents: ["incidents"],
};

test("an instance with no shard serves the whole firm as a single monitor does", async () => {
  const ticks = ticksOf(randomPrices(FIRM_SYMBOLS, 170, 4, 0.001), START_MS + 30_000, BAR_MS);
  const history = scratchFolder().write("history.csv", asCsv(ticks.slice(0, 4 * 110)));
  const config = {
    ...FIRM,
    version: 2,
    history,
    idleTimeout: "1h",
    staleAfter: "1d",
    stress: { fall: { shocks: { A: -0.1 } } },
  };
  const cluster = await newCluster(broker.brokers, config, { shards: 3, partitions: 2, sessionMs: 30_000 });
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  const [builder, worker, single] = await Promise.all([
    cluster.start("bars"),
    cluster.start("risk"),
    startMonitor(scratchFolder(), { ...cluster.config, cluster: undefined }),
  ]);
  const socket = new WebSocket(`${builder.url.replace("http", "ws")}/api/v1/stream`);
  const messages = [];
  socket.on("message", (text) => messages.push(JSON.parse(text)));
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  await eventually(() => expect(select(messages, { type: "snapshot" }).at(-1)?.figures).toHaveLength(36), PATIENCE_MS);

  await cluster.sendFills([{ id: 1, portfolio: "book1", symbol: "A", quantity: 5, time: START_MS + 200 * BAR_MS }]);
  // Provisional figures and alerts depend on when a fill arrives, so both have it before the first tick.
  for (const instance of [builder, single])
    await eventually(async () => expect((await call(instance, "fills")).body.pendingCount).toBe(1), PATIENCE_MS);
  await cluster.sendTicks(ticks.slice(4 * 110), ({ symbol }) => FIRM_SYMBOLS.indexOf(symbol) % 2);
  const lastBar = new Date(START_MS + 169 * BAR_MS).toISOString();
  for (const instance of [builder, single]) {
    await eventually(
      async () => expect((await call(instance, "history?portfolio=firm")).body.outcomes?.at(-1)?.time).toBe(lastBar),
      PATIENCE_MS,
    );
  }

  expect((await call(single, "backtests?portfolio=firm&horizon=1")).body.backtests[0].fromHistory).toBe(9);

  const reading = ROUTES.filter(({ inquiry, method }) => inquiry && method === "GET").map(({ name }) => name);
  expect(Object.keys(QUESTIONS).sort()).toEqual(reading.sort());
  // A provisional figure's id counts what its own shard has published, and a stall can open an incident about a feed.
  const comparable = ({ status, body }) => ({
    status,
    body: {
      ...body,
      ...(body.figures && { figures: body.figures.map(({ id, ...figure }) => figure) }),
      ...(body.trades && { trades: body.trades.map(({ received, ...trade }) => trade) }),
      ...(body.incidents && { incidents: byId(body.incidents.filter(({ id }) => !id.startsWith("feed|"))) }),
    },
  });
  const whatIf = { trades: [{ portfolio: "book4", symbol: "D", quantity: 70 }] };
  for (const [path, body] of [
    ...Object.values(QUESTIONS)
      .flat()
      .map((one) => [one]),
    ["what-if", whatIf],
  ])
    expect(comparable(await insist(builder, path, body)), path).toEqual(comparable(await call(single, path, body)));
  const streamed = () => select(messages, { type: "events" }).flatMap(({ events }) => events);
  await eventually(() => expect(select(streamed(), { type: "outcome", time: lastBar, horizon: "1" })).toHaveLength(18));

  const expectGranted = ({ status, wasRepeated }) => expect(wasRepeated ? [200, 409] : [200]).toContain(status);
  const [{ id: incident }] = select((await insist(builder, "incidents")).body.incidents, { limit: "east-gross" });
  expectGranted(await insist(builder, "incidents/acknowledge", { incident, by: "first" }));
  expect(await insist(worker, "incidents/acknowledge", { incident, by: "second" })).toMatchObject({
    status: 409,
    body: { error: { message: expect.stringContaining("first has already") } },
  });
  expect(await insist(worker, "incidents/acknowledge", { incident: "none", by: "second" })).toMatchObject({
    status: 404,
  });
  const request = { limit: "east-gross", max: 1e6, expires: "1h", by: "first", comment: "for an hour" };
  const requested = await insist(builder, "limits/temporary", request);
  expectGranted(await insist(worker, `limits/temporary/${requested.body.id}/approve`, { by: "second" }));
  expect(select((await insist(builder, "limits")).body.limits, { id: "east-gross" })).toMatchObject([
    { max: 1e6, level: "ok" },
  ]);
  const fill = { id: "api", portfolio: "book3", symbol: "A", quantity: 1 };
  const [accepted, repeated] = [
    { accepted: ["api"], repeated: [] },
    { accepted: [], repeated: ["api"] },
  ];
  const booking = await insist(builder, "fills", fill);
  expect(booking.wasRepeated ? [accepted, repeated] : [accepted]).toContainEqual(booking.body);
  expect((await insist(worker, "fills", fill)).body).toEqual(repeated);
  await eventually(async () => {
    const { records } = (await call(builder, "audit")).body;
    const actions = records.filter(({ actor }) => actor !== "tailwatch").map(({ action }) => action);
    expect(requested.wasRepeated ? [...new Set(actions)] : actions).toEqual([
      "acknowledged",
      "temporary limit requested",
      "temporary limit approved",
    ]);
  }, PATIENCE_MS);

  const portfolios = { ...FIRM.portfolios, added: { positions: { A: 1 } } };
  expect(await cluster.setUp({ portfolios })).toMatchObject({ code: 0 });
  // A builder's open transaction can hide the new config for a moment.
  await eventually(
    async () => expect((await call(builder, "risk?portfolio=added")).body.figures).toHaveLength(4),
    PATIENCE_MS,
  );

  await worker.stop("SIGKILL");
  await eventually(async () => {
    const { status, body } = await call(builder, "risk");
    expect({ status, message: body.error?.message }).toEqual({
      status: 503,
      message: expect.stringContaining("Shard 0"),
    });
  }, PATIENCE_MS);
  await eventually(
    () =>
      expect(select(messages, { type: "heartbeat" }).at(-1)).toMatchObject({
        ready: false,
        outage: expect.any(String),
      }),
    PATIENCE_MS,
  );
});

test("a desk's token has only its books on every route and the stream, also after they move", async () => {
  const past = randomPrices(["AAA", "BBB"], 40, 4, 0.001).map(({ AAA, BBB }) => ({ AAA, BBB: BBB / 2 }));
  const config = {
    ...floor(),
    bar: "1m",
    clock: "replay",
    idleTimeout: "1h",
    staleAfter: "1d",
    history: scratchFolder().write("history.csv", asCsv(ticksOf(past, START_MS, BAR_MS))),
    models: { main: { method: "riskmetrics", window: 30 }, simple: { method: "historical", window: 30 } },
  };
  expect(shardOf("swaps", 3)).not.toBe(shardOf("rates", 3));
  const cluster = await newCluster(broker.brokers, config, { shards: 3, partitions: 1, sessionMs: 30_000 });
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  const server = { ...cluster.config.server, tokens: TOKENS };
  const { url } = await startMonitor(scratchFolder(), { ...cluster.config, server });
  const ask = async (as, path, body) => {
    let attempts = 0;
    const answer = await eventually(async () => {
      attempts++;
      const attempt = await send(url, body ? "POST" : "GET", path, { as, body });
      if (attempt.status === 503 && attempt.body.error) throw new Error(attempt.body.error.message);
      return attempt;
    }, PATIENCE_MS);
    // A change that got no answer may have been made.
    return attempts > 1 && answer.status === 409 && path !== "fills" ? { ...answer, status: 200 } : answer;
  };
  await eventually(async () => expect((await ask(RATES, "risk")).body.figures).toHaveLength(4), PATIENCE_MS);
  const socket = new WebSocket(`${url.replace("http", "ws")}/api/v1/stream`, ["tailwatch", `bearer.${RATES}`]);
  const messages = [];
  socket.on("message", (text) => messages.push(JSON.parse(text)));
  onTestFinished(() => socket.terminate());
  const booksOf = (items = []) => [...new Set(items.map(({ portfolio }) => portfolio))].sort();
  const snapshot = () => booksOf(select(messages, { type: "snapshot" }).at(-1)?.figures);
  await eventually(() => expect(snapshot()).toEqual(["rates", "swaps"]), PATIENCE_MS);

  const operations = operationsOf((await ask(RATES, "openapi.json")).body);
  const names = await populate(ask);
  await expectNoTrespass(ask, operations, names);
  await ownAnswers(ask, operations, names);
  const { temporary } = (await ask(RATES, "limits")).body;
  expect(select(temporary, { id: names.own.approved })).toMatchObject([{ state: "revoked" }]);
  await eventually(async () => {
    expect(select((await ask(RATES, "audit")).body.records, { action: "temporary limit revoked" })).toHaveLength(1);
    expect((await ask(RATES, "/metrics")).body).toContain('portfolio="swaps"');
    await ask(RATES, "fills", { id: `more-${messages.length}`, portfolio: "swaps", symbol: "AAA", quantity: 1 });
    expect(booksOf(messages.flatMap(({ events = [] }) => events))).toEqual(["rates", "swaps"]);
  }, PATIENCE_MS);

  const portfolios = { ...config.portfolios, swaps: { ...config.portfolios.swaps, parent: "kestrel" } };
  expect(await cluster.setUp({ portfolios })).toMatchObject({ code: 0 });
  await eventually(() => expect(snapshot()).toEqual(["rates"]), PATIENCE_MS);
  expect((await ask(RATES, "risk?portfolio=swaps")).status).toBe(404);
  expect(JSON.stringify(messages)).not.toMatch(FOREIGN);
});

test("bars close past idle partitions, and with no bar builder every figure turns stale", async () => {
  const config = {
    bar: "1s",
    lateness: "200ms",
    idleTimeout: "1s",
    staleAfter: "1h",
    models: { main: { method: "riskmetrics", window: 30 } },
    portfolios: { book: { positions: { A: 1 } } },
  };
  const cluster = await newCluster(broker.brokers, config, { shards: 1, partitions: 2 });
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  const ticks = ticksOf(randomPrices(["A"], 40, 4, 0.001), START_MS + 500, 1000);
  await cluster.sendTicks(ticks, () => 0);
  const [builder, worker] = await Promise.all([cluster.start("bars"), cluster.start("risk")]);
  const figure = (wanted) =>
    eventually(async () => expect((await call(worker, "risk")).body.figures).toMatchObject([wanted]), PATIENCE_MS);
  const published = (wanted) =>
    eventually(async () => expect(await cluster.events()).toContainEqual(expect.objectContaining(wanted)), PATIENCE_MS);
  // By its event, as a stall of the builder would turn the figure stale before the test had looked.
  const time = new Date(START_MS + 40_000).toISOString();
  await figure({ time });
  await published({ type: "risk", status: "ok", time });
  await builder.stop();
  await figure({ status: "stale", reason: expect.stringContaining("no bar builder is reporting") });
  await published({ type: "alert", kind: "data", severity: "critical" });

  // As a writer leaves the journal when it dies within a transaction.
  await eventually(async () => expect(await worker.metrics()).toContain("tailwatch_risk_status{"), PATIENCE_MS);
  const kafka = new kafkajs.Kafka({ brokers: broker.brokers, logLevel: kafkajs.logLevel.NOTHING });
  const producer = kafka.producer({
    transactionalId: "left-open",
    idempotent: true,
    maxInFlightRequests: 1,
    transactionTimeout: 2 * PATIENCE_MS,
  });
  await producer.connect();
  onTestFinished(() => producer.disconnect());
  const transaction = await producer.transaction();
  await transaction.send({ topic: `${cluster.config.cluster.name}.journal`, messages: [{ value: "never committed" }] });
  await eventually(async () => {
    const metrics = await worker.metrics();
    // The worker still has the shard, so it is not a lapse of its session that hides the figures.
    expect(metrics).toContain('tailwatch_cluster_lag_seconds{role="risk"');
    expect(metrics).not.toContain("tailwatch_risk_status{");
    expect(await call(worker, "risk")).toMatchObject({ status: 503 });
  }, PATIENCE_MS);
  await transaction.abort();
  await figure({ status: "stale" });
});

// The last of this file, as it stops the broker.
test("a late feed leaves no shard ok, and with Kafka down no instance looks green", async () => {
  const config = {
    bar: "1s",
    lateness: "200ms",
    staleAfter: "1h",
    models: { main: { method: "riskmetrics", window: 30 } },
    portfolios: Object.fromEntries(["book0", "book1", "book2", "book3"].map((name) => [name, { positions: { A: 1 } }])),
    limits: [{ id: "gross", portfolio: "book0", measure: "gross", max: 10_000 }],
  };
  expect(new Set(Object.keys(config.portfolios).map((name) => shardOf(name, 2))).size).toBe(2);
  const cluster = await newCluster(broker.brokers, config, { shards: 2, partitions: 1 });
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  const [{ topic }, lateMs] = [cluster.config.sources[0], 600_000];
  const past = ticksOf(randomPrices(["A"], 60, 4, 0.001), Date.now() - lateMs - 60_000, 1000);
  await cluster.sendTicks(past, () => 0);
  const live = startLiveTicks(broker.brokers, topic, { price: past.at(-1).price, lateMs });
  const [builder, worker] = await Promise.all([cluster.start("bars"), cluster.start("risk")]);
  const serves = (figure, level, fits, status) =>
    eventually(async () => {
      expect((await call(builder, "risk")).body.figures).toMatchObject(new Array(4).fill(figure));
      expect((await call(builder, "limits")).body.limits).toMatchObject([{ level }]);
      const trades = [{ portfolio: "book0", symbol: "A", quantity: 1 }];
      expect((await call(builder, "what-if", { trades })).body.fits).toBe(fits);
      expect(await readiness(worker)).toBe(status);
    }, PATIENCE_MS);

  const late = expect.stringMatching(`${topic} is behind: its ticks come 1\\dm late`);
  await serves({ status: "stale", reason: late, var: expect.any(Number) }, "unknown", false, 503);
  await eventually(
    async () => expect(await cluster.events()).toContainEqual(expect.objectContaining({ kind: "data", message: late })),
    PATIENCE_MS,
  );
  live.lateMs = 0;
  await serves({ status: "ok" }, "ok", true, 200);
  await eventually(async () => expect(await worker.metric("tailwatch_feed_stale")).toBe(0), PATIENCE_MS);
  // It has no engine, and so nothing to say of the feeds.
  expect(await builder.metric("tailwatch_feed_stale")).not.toBe(0);

  await live.stop();
  await broker.stop();
  for (const instance of [builder, worker]) {
    await eventually(async () => {
      expect([await readiness(instance), await instance.metric("tailwatch_feed_stale")]).toEqual([503, 1]);
      expect(await instance.metrics()).not.toMatch(/^tailwatch_(risk_status\{.*"ok".* 1|limit_level\{.* 0)$/m);
    }, PATIENCE_MS);
    expect(await call(instance, "risk")).toMatchObject({ status: 503 });
  }
});
