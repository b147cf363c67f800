import { expect, inject, test } from "vitest";
import { parse } from "yaml";
import { startReceiver } from "../../connectors/webhook/receiver.js";
import { startMonitor } from "../../support/cli.js";
import { randomPrices, START_MS } from "../../support/desk.js";
import { ticksOf } from "../../support/feed.js";
import { samplesIn } from "../../support/manual.js";
import { scratchFolder } from "../../support/scratch.js";
import { createTopic, produce } from "../kafka/topics.js";
import { notified, startAlertmanager } from "./servers.js";

test("the guide leads from a topic with its own field names to a breach in Alertmanager", async () => {
  const guide = (language) => parse(samplesIn("docs/guides.md", language, "From a Kafka topic")[0]);
  const [folder, receiver, brokers] = [scratchFolder(), await startReceiver(), inject("kafkaBrokers")];
  const [alertmanager, topic] = [await startAlertmanager(folder, receiver.url), await createTopic(brokers, 1)];
  const records = ticksOf(randomPrices(["AAPL", "QQQ"], 510, 1, 0.02), START_MS, 60_000).map(
    ({ symbol, price, time }) => ({ instrument: symbol, last: { px: `${price}` }, ts: time }),
  );
  await produce(
    brokers,
    topic,
    [...records, guide("json")].map((record) => ({ value: JSON.stringify(record) })),
  );

  const config = guide("yaml");
  Object.assign(config.sources[0], { brokers, topic });
  config.sinks[0].url = alertmanager.url;
  await startMonitor(folder, config);
  const labels = { alertname: "TailwatchLimit", severity: "critical", limit: "tech-var" };
  expect(Number((await notified(receiver, "desk", "firing", labels)).annotations.value)).toBeGreaterThan(2500);
});
