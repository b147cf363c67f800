import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { eventually, startMonitor, tailwatch } from "../support/cli.js";
import { START_MS } from "../support/desk.js";
import { asCsv, startFeed, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";

const ticks = ticksOf(Array(8).fill({ A: 10 }), START_MS, 1000);
const WHEN = new Date(START_MS + 5500).toISOString();
const POSITIONS = "Symbol,Qty,Market Value\nUS0000000001,100,1000.00\nCash & Cash Investments,--,$250.00\n";
const HISTORY = `Action,Time,ISIN,No. of shares,Price / share,Total
Deposit,${WHEN},,,,500
Market buy,${WHEN},US0000000001,20,10,200
`;

test("a broker's files and aliases hold in a running monitor: for files, streams and the API, and after a reload", async () => {
  const folder = scratchFolder();
  const [feed, stream] = [await startFeed(), await startFeed()];
  folder.write("history.csv", asCsv(ticks.slice(0, 5)));
  folder.write("positions.csv", POSITIONS);
  folder.write("trades.csv", HISTORY);
  const monitor = await startMonitor(folder, {
    bar: "1s",
    models: { main: { method: "historical", window: 100 } },
    instruments: { A: { aliases: ["US0000000001"] } },
    portfolios: { book: { positions: "positions.csv" } },
    history: "history.csv",
    sources: [feed.source],
    fills: [
      { type: "file", path: "trades.csv" },
      { ...stream.source, name: "oms" },
    ],
  });
  const holds = (units) =>
    eventually(
      async () => expect(await monitor.metric('tailwatch_portfolio_value{portfolio="book"')).toBe(10 * units),
      8000,
    );
  const fill = (id, symbol, quantity) => ({ id, portfolio: "book", symbol, quantity });
  const post = (body) =>
    fetch(`${monitor.url}/api/v1/fills`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
    });
  await monitor.printed(/250\.00 \(cash, line 3\)/);
  await holds(120);
  await stream.send(fill("s", "US0000000001", 3));
  await holds(123);
  await post(fill("p", "US0000000001", 4));
  await holds(127);

  const instruments = { A: { aliases: ["US0000000001", "A.N"] } };
  folder.write("tailwatch.yaml", stringify({ ...parse(readFileSync(monitor.file, "utf8")), instruments }));
  monitor.child.kill("SIGHUP");
  await monitor.printed(/Reloaded the config/);
  await post(fill("q", "A.N", 5));
  await holds(132);

  const { code, stdout, stderr } = await tailwatch(["check", monitor.file]);
  expect([code, stdout + stderr]).toEqual([0, expect.stringMatching(/250\.00 \(cash, line 3\)/)]);
});
