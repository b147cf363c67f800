import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPriceFile } from "../../connectors/files/prices.js";
import { listen, serve, until } from "../connectors/websocket/loopback.js";
import { Rig } from "../src/market/bars/rig.js";
import { dataPath } from "../support/market-data.js";

const textOf = (name) => readFileSync(dataPath(`vendor-files/${name}`), "utf8");
const rightOf = (name) => JSON.parse(textOf("cases.json")).find(({ file }) => file === name).right;

test.each(["bittrex-frames.ndjson", "zoneless-frames.ndjson"])("%s is read from a WebSocket", async (name) => {
  const { url } = await serve((socket) => {
    for (const frame of textOf(name).trim().split("\n")) socket.send(frame);
  });
  const fields = { ticks: "Fills", symbol: "MarketName", price: "Rate", time: "TimeStamp", timezone: "UTC" };
  const feed = listen({ url, fields });
  const { ticksAccepted, lastPrice } = rightOf(name);
  await until(() => expect(feed.ticks()).toHaveLength(ticksAccepted));
  expect(feed.ticks().at(-1).slice(0, 3)).toEqual(["USDT-NEO", Date.parse("2017-10-02T16:14:55.450Z"), lastPrice]);
});

test.each([
  ["polygon-ids-per-exchange.csv", { columns: "symbol,,,exchange,trade_id,,price,,time,size,,,".split(",") }],
  ["polygon-repeated-trade.jsonl", {}],
])("%s loses only its true repeats", async (name, format) => {
  const rig = new Rig();
  for await (const batch of (await openPriceFile(dataPath(`vendor-files/${name}`), format)).batches())
    rig.tell({ kind: "batch", partition: 0, batch, backlog: true });
  const { rejected, value } = rightOf(name);
  expect(rig.end().reasons).toEqual(Array(rejected.duplicate ?? 0).fill("duplicate"));
  expect(100 * rig.closes.at(-1)[1]).toBeCloseTo(value, 6);
});
