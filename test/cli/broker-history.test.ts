import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tailwatch, tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const CONFIG = `bar: 1d
models: { main: { method: historical, window: 250 } }
portfolios: { one: { positions: { A: 1 } }, two: { positions: { A: 1 } } }
`;
const HISTORY = `ClientAccountID,Symbol,TransactionType,TradeID,OrigTradeID,DateTime,Buy/Sell,Quantity,TradePrice
U1,A,ExchTrade,7,,20240306;100000,BUY,100,10.1
U1,A,TradeCancel,,7,20240306;100000,BUY (Ca.),-100,10.1
U1,A,ExchTrade,7,,20240306;100000,BUY,100,10.2
`;

test("a trade that is cancelled and booked again counts once, in the positions and the day's profit", async () => {
  const folder = scratchFolder();
  const prices = folder.write("A.csv", "date,close\n2024-03-04,10\n2024-03-05,10\n2024-03-06,10.3");
  const fills = ["--fills", folder.write("f.csv", HISTORY), "--fills-portfolio", "two", "--timezone", "UTC"];
  const events = folder.path("events.jsonl");
  const { notes } = await tailwatchJson([
    "replay",
    folder.write("c.yaml", CONFIG),
    prices,
    ...fills,
    "--events",
    events,
  ]);
  expect(notes.join()).toContain("all trades go to two");
  const all = readFileSync(events, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const last = all.findLast(({ portfolio, dayPnl }) => portfolio === "two" && dayPnl !== undefined);
  expect(last).toMatchObject({ value: expect.closeTo(101 * 10.3), dayPnl: expect.closeTo(0.3 + 100 * 0.1) });
});

test("check names each bad row of a file of fills, and inspect shows the rest", async () => {
  const folder = scratchFolder();
  const rows = ["a,one,A,5", "b,one,A,five", "c,three,A,5", "a,one,A,6"].map((row) => `2024-03-04,${row}`);
  const file = folder.write("f.csv", ["date,id,portfolio,symbol,quantity", ...rows].join("\n"));
  const { code, stderr } = await tailwatch([
    "check",
    folder.write("c.yaml", `${CONFIG}fills: [{ type: file, path: f.csv }]`),
  ]);
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/f.csv:3: quantity.*f.csv:4: There is no.*f.csv:5: The id a/s),
  ]);
  expect(await tailwatchJson(["inspect", file])).toMatchObject({
    kind: "fills",
    fills: { length: 3 },
    refused: [{ line: 3 }],
  });
});
