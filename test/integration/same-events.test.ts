import { expect, inject, test } from "vitest";
import { eventually, readJsonLines, replay, startMonitor, startTailwatch, tailwatch } from "../support/cli.js";
import { settledEvents } from "../support/feed.js";
import { dataPath } from "../support/market-data.js";
import { scratchFolder } from "../support/scratch.js";
import { createTopic, readTopic } from "./kafka/topics.js";

const config = {
  bar: "10s",
  models: { main: { window: 600, refitEvery: 600 }, simple: { method: "riskmetrics", window: 600 } },
  portfolios: { book: { positions: { SPY: -500, BAC: 5000, AIG: 1000, IBM: 200 } } },
  limits: [{ portfolio: "book", measure: "var", max: 100, warnAt: 0.8 }],
};

test("a day of trades gives identical events from the file, a WebSocket and a three-partition topic", async () => {
  const file = dataPath("ticks/us-trades-2013-10-09.csv.gz");
  const brokers = inject("kafkaBrokers");
  const { events: expected } = await replay(scratchFolder(), config, [file]);
  expect(expected.filter(({ type }) => type === "outcome").length).toBeGreaterThan(4000);

  const liveEvents = async (source, sinks = []) => {
    const folder = scratchFolder();
    const monitor = await startMonitor(folder, {
      ...config,
      sources: [source],
      sinks: [{ type: "file", path: "events.jsonl" }, ...sinks],
    });
    await eventually(
      async () =>
        expect(await monitor.metric("tailwatch_last_bar_timestamp_seconds")).toBe(
          Date.parse(expected.at(-1).time) / 1000,
        ),
      200_000,
    );
    expect(await monitor.metric("tailwatch_ticks_total")).toBe(641_559);
    expect(await monitor.stop()).toBe(0);
    return readJsonLines(folder.path("events.jsonl"));
  };

  const [, url] = await startTailwatch(["feed", file, "--to", "ws://127.0.0.1:0", "--linger", "5m"]).printed(
    /listener on (\S+)/,
  );
  expect(settledEvents(await liveEvents({ type: "websocket", url }))).toEqual(expected);

  const [ticks, output] = [await createTopic(brokers, 3), await createTopic(brokers, 1)];
  expect(await tailwatch(["feed", file, "--to", `kafka://${brokers[0]}/${ticks}`])).toMatchObject({ code: 0 });
  const events = await liveEvents({ type: "kafka", brokers, topic: ticks }, [
    { type: "kafka", brokers, topic: output },
  ]);
  expect(settledEvents(events)).toEqual(expected);
  expect((await readTopic(brokers, output)).map(({ value }) => JSON.parse(value))).toEqual(events);
});
