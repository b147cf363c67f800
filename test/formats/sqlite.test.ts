import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FORMAT_VERSION } from "../../src/storage/stored-type.js";
import { eventually, readJsonLines, startMonitor } from "../support/cli.js";
import { settledEvents, startFeed } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";
import { expectSameEvents, samplesOf } from "./samples.js";

const samples = samplesOf("sqlite");

test("the present format has a sample", () => {
  expect(samples.map(({ version }) => version)).toContain(FORMAT_VERSION);
});

test.for(samples)("a store of format $version opens whole, and goes on as its writer did", async (sample) => {
  const [folder, feed] = [scratchFolder(), await startFeed()];
  mkdirSync(folder.path("state"));
  writeFileSync(folder.path("state/tailwatch.db"), Buffer.from(sample.store, "base64"));
  const monitor = await startMonitor(folder, { ...sample.config, sources: [{ ...feed.source, name: "feed" }] });
  await eventually(async () => expect(await monitor.metric("tailwatch_ready")).toBe(1));
  for (const [question, answer] of Object.entries(sample.answers)) {
    const [key, items] = Object.entries(answer)[0];
    const now = (await (await fetch(`${monitor.url}/api/v1/${question}`)).json())[key];
    expectSameEvents(question === "audit" ? now.slice(0, items.length) : now, items);
  }

  expect(await (await fetch(`${monitor.url}/api/v1/audit`)).text()).not.toContain("reconfigured");

  await feed.send(sample.nextTicks);
  const events = () =>
    settledEvents(readJsonLines(folder.path("events.jsonl"))).filter(({ time }) => time > sample.lastBar);
  await eventually(() => expect(events().at(-1)?.time).toBe(sample.nextEvents.at(-1).time));
  await monitor.stop();
  expectSameEvents(events(), sample.nextEvents);
});
