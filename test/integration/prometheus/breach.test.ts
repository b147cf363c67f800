import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, inject, test } from "vitest";
import { alertmanagerSink } from "../../../connectors/alertmanager/sink.js";
import { sink as schema } from "../../../src/config/sinks.js";
import { alertEvent, keptLog, startReceiver } from "../../connectors/webhook/receiver.js";
import { eventually, examplePath, startMonitor, tailwatch } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";
import { freePorts } from "../kafka/local-broker.js";
import { createTopic } from "../kafka/topics.js";
import { queriesWithoutData } from "./dashboards.js";
import { notified, projectPath, readYaml, startAlertmanager, startPrometheus } from "./servers.js";

test("the franc's jump goes from Kafka to a notification, outlasts a crash, and is resolved", async () => {
  const folder = scratchFolder();
  const receiver = await startReceiver();
  const alertmanager = await startAlertmanager(folder, receiver.url);
  const brokers = inject("kafkaBrokers");
  const topic = await createTopic(brokers);
  const [port] = await freePorts(1);
  const token = randomUUID();
  const desk = readYaml("deploy/compose-desk.yaml");
  const config = {
    ...desk,
    history: projectPath(`deploy/${desk.history}`),
    sources: [{ ...desk.sources[0], brokers, topic }],
    sinks: [{ ...desk.sinks[0], url: alertmanager.url, holdFor: "3s", resendEvery: "1s" }],
    server: { ...desk.server, host: "127.0.0.1", port },
    state: "state",
    // For the panels of sensitivities, the dollar's quote stands in for a yield.
    curves: { EUR: { quotes: "zero", tenors: { "30Y": "USD" } } },
    instruments: { ...desk.instruments, USD: {}, BILL: { bill: { curve: "EUR", maturity: "2016-06-30" } } },
    portfolios: { ...desk.portfolios, majors: { parent: "firm", positions: { GBP: 2e6, BILL: 1e6 } } },
  };
  const start = () => startMonitor(folder, config, { env: { ...process.env, TAILWATCH_READ_TOKEN: token } });
  const monitor = await start();
  const prometheus = await startPrometheus(folder, {
    monitorHost: `127.0.0.1:${port}`,
    alertmanagerHost: alertmanager.host,
    token,
  });
  const scraped = (query) =>
    eventually(async () => expect((await prometheus.get("/api/v1/query", { query })).data.result).not.toEqual([]));
  const [header, ...rows] = readFileSync(examplePath("ecb-2015-2020.csv"), "utf8").split("\n");
  const feed = async (from, before) => {
    const file = folder.write("rates.csv", [header, ...rows.filter((row) => row >= from && row < before)].join("\n"));
    expect((await tailwatch(["feed", file, "--to", `kafka://${brokers[0]}/${topic}`])).code).toBe(0);
  };
  await scraped("tailwatch_ready == 1");

  // The ticks of the 16th close the bar of the 15th, on which the franc rose by 17%.
  await feed("2015-01-01", "2015-01-17");
  const breach = { alertname: "TailwatchLimit", limit: "carry-loss", severity: "critical" };
  const firing = await notified(receiver, "desk", "firing", breach);
  // The positions, at the rates of the 14th and the 15th.
  const worth = (cad, chf, jpy, sek) => 4e6 / cad - 6e6 / chf - 3e8 / jpy + 2e7 / sek;
  const loss = worth(1.4089, 1.201, 137.48, 9.5011) - worth(1.3855, 1.028, 136.48, 9.4611);
  expect(Number(firing.annotations.value)).toBeCloseTo(loss, 2);
  await scraped('ALERTS{alertname="TailwatchLimitBreached", limit="carry-loss"}');

  await monitor.stop("SIGKILL");
  await scraped('ALERTS{alertname="TailwatchDown"}');
  const restartMs = Date.now();
  await start();
  await eventually(async () => {
    const alerts = await alertmanager.get("/api/v2/alerts", { filter: 'limit="carry-loss"' });
    const resent = alerts.filter(({ updatedAt }) => Date.parse(updatedAt) > restartMs);
    expect(resent.map(({ labels }) => labels)).toEqual([firing.labels]);
  });

  // The next day's loss is well within the limit.
  await feed("2015-01-17", "2015-01-20");
  const resolved = await notified(receiver, "desk", "resolved", firing.labels);
  expect(resolved.annotations.summary).toContain("back within");
  await notified(receiver, "heartbeat", "firing", { alertname: "TailwatchHeartbeat" });

  // Some backtests need a year of outcomes.
  await feed("2015-01-20", "2016-02-01");
  await eventually(async () => expect(await queriesWithoutData(prometheus)).toEqual([]), 30_000);
  const metrics = await fetch(`${monitor.url}/metrics`, { headers: { authorization: `Bearer ${token}` } });
  execFileSync("promtool", ["check", "metrics"], { input: await metrics.text() });
});

test("a breach that ends within one batch notifies, and a warning that becomes a breach is not called resolved", async () => {
  const receiver = await startReceiver();
  const { url } = await startAlertmanager(scratchFolder(), receiver.url);
  const sink = alertmanagerSink(schema.parse({ type: "alertmanager", url, holdFor: "3s" }), keptLog());
  try {
    const brief = { incident: 'a "brief" one, é\n' };
    await sink.write([alertEvent("a", brief), alertEvent("b", { ...brief, state: "resolved" })]);
    const rising = { incident: "rising" };
    await sink.write([alertEvent("c", { ...rising, severity: "warning" })]);
    await notified(receiver, "desk", "firing", { ...rising, severity: "warning" });
    await sink.write([alertEvent("d", rising)]);
    await notified(receiver, "desk", "firing", { ...rising, severity: "critical" });
    await sink.write([alertEvent("e", { ...rising, escalated: true })]);
    await notified(receiver, "escalation", "firing", rising);
    await notified(receiver, "desk", "firing", brief);
    await notified(receiver, "desk", "resolved", brief);
    const ended = receiver.requests.flatMap(({ json }) => json.alerts).filter(({ status }) => status === "resolved");
    expect(ended.map(({ labels }) => labels.incident)).toEqual([brief.incident]);
    await sink.write([alertEvent("f", { ...rising, state: "resolved" })]);
    await notified(receiver, "escalation", "resolved", rising);
  } finally {
    await sink.close();
  }
});
