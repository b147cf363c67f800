import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { randomPrices, TestDesk } from "../support/desk.js";
import { tradesIn } from "../support/fix.js";
import { dataPath } from "../support/market-data.js";

const samplesOf = (name) =>
  readFileSync(dataPath(`wire/${name}`), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test.each(["\x01", "|", "^A"])("the public samples give what their notes say, with %j between fields", (shown) => {
  const messages = samplesOf("fix-public-samples.ndjson").map(({ message }) => message.replaceAll("\x01", shown));
  const contentsOf = (settings) =>
    messages.map((message) =>
      tradesIn(message, { portfolio: "rest", ...settings }).flatMap((trade) =>
        typeof trade === "string"
          ? trade
          : [trade.portfolio, trade.symbol, trade.quantity, trade.price, new Date(trade.timeMs).toISOString()],
      ),
    );
  const spreadTime = "2013-08-12T09:26:58.079Z";
  expect(contentsOf({})).toEqual([
    ["rest", "GB0032452392", 1_990_000, 122.255, "2013-03-21T15:21:23.000Z"],
    [],
    [],
    [],
    ["ACCT2", "EBPM5", 3, 9950, spreadTime],
    ["ACCT2", "EBPH5", -3, 9937, spreadTime],
    ["rest", "1", 10_000, 1.0674, "2017-01-17T10:02:14.963Z"],
    ["rest", "VOD.L", 100, 100, "2024-10-13T14:15:00.746Z"],
    ["rest", "MSFT", 3500, 113.35, "2018-09-20T18:23:53.531Z"],
  ]);
  expect(contentsOf({ spreads: "summary" }).slice(3, 6)).toEqual([["ACCT2", "EBPM5-EBPH5", 3, 13, spreadTime], [], []]);
});

describe.each([
  ["4.2", 0],
  ["4.4", 10],
])("QuickFIX/J's drop copy in FIX %s", (_, start) => {
  const story = samplesOf("fix-quickfixj-drop-copy.ndjson").slice(start, start + 10);

  async function openDesk() {
    const desk = new TestDesk({ bar: "1m", portfolios: { tech: { positions: { QQQ: 1 } } } });
    desk.timeMs = Date.parse("2025-05-12T13:25:00Z");
    await desk.bars(randomPrices(["QQQ"], 6).map((row) => ({ ...row, AAPL: 211 })));
    return desk;
  }
  const positionOf = (desk) =>
    desk.queries.portfolios()[0].positions.find(({ symbol }) => symbol === "AAPL")?.quantity ?? 0;

  async function give(desk, messages) {
    const { accepted, refused } = desk.queries.admit(tradesIn(messages));
    expect(refused).toEqual([]);
    await desk.give({ kind: "trades", trades: accepted });
  }

  test("gives the stated position after each message", async () => {
    const desk = await openDesk();
    for (const { message, note, positionAfter } of story) {
      await give(desk, message);
      expect(positionOf(desk), note).toBe(positionAfter);
    }
  });

  test("does not count a corrected trade again after a snapshot that holds it", async () => {
    const desk = await openDesk();
    await give(desk, story[3].message);
    await desk.trade({ portfolio: "tech", positions: { AAPL: 120 }, time: "2025-05-12T13:31:05Z" });
    await desk.bar({ QQQ: 100, AAPL: 211 });
    await give(desk, story[4].message);
    await desk.bar({ QQQ: 100, AAPL: 211 });
    expect(positionOf(desk)).toBe(120);
  });

  test("ends at the same position backwards, a bar apart", async () => {
    const desk = await openDesk();
    for (const { message } of story.toReversed()) {
      await give(desk, message);
      await desk.bar({ QQQ: 100, AAPL: 211 });
    }
    expect(positionOf(desk)).toBe(story.at(-1).positionAfter);
  });
});
