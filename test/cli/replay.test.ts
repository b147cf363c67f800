import { expect, test } from "vitest";
import { readJsonLines, tailwatch, tailwatchJson } from "../support/cli.js";
import { report } from "../support/fix.js";
import { expectRelative } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { DESK, dailyPrices, expectBadInput } from "./daily-desk.js";

const { rows, csv } = dailyPrices(60);
const FILLS = [
  { id: "a", time: "2025-02-14T10:00:00Z", portfolio: "book", symbol: "AAA", side: "buy", quantity: 400 },
  { id: "b", time: "2025-02-15T10:00:00Z", portfolio: "bok", symbol: "AAA", side: "buy", quantity: 1 },
  { id: "c", time: "2025-02-16T10:00:00Z", portfolio: "book", symbol: "BBB", side: "sell", quantity: "ten" },
  { id: "d", time: "2025-02-17T10:00:00Z", portfolio: "book", symbol: "BBB", side: "sell", quantity: 20 },
];

function desk(config = DESK) {
  const folder = scratchFolder();
  return { folder, args: ["replay", folder.write("c.yaml", config), folder.write("p.csv", csv)] };
}

test("the summary agrees with the events, and live settings are ignored", async () => {
  const { folder, args } = desk(`${DESK}sources: [{ type: websocket, url: "\${TAILWATCH_UNSET}" }]`);
  const summary = await tailwatchJson([...args, "--events", folder.path("e.jsonl")]);
  const outcomes = readJsonLines(folder.path("e.jsonl")).filter(({ type }) => type === "outcome");
  const violations = outcomes.filter((outcome) => -outcome.pnl > outcome.var).length;
  expect(summary).toMatchObject({ ticks: 122, bars: 61, backtests: [{ observations: 40, violations }] });
});

test("fills move the book, and those that are repeated or later than the last bar are told of", async () => {
  const { folder, args } = desk();
  const fills = [FILLS[0], FILLS[3], FILLS[3], { ...FILLS[0], id: "late", time: "2025-06-01T10:00:00Z" }];
  const file = folder.write("fills.csv", [Object.keys(FILLS[0]), ...fills.map(Object.values)].join("\n"));
  const { risk, ...summary } = await tailwatchJson([...args, "--fills", file]);
  expectRelative(risk[0].value, 500 * rows[60][0] - 70 * rows[60][1], 1e-12);
  expect(summary).toMatchObject({ refusedFills: ["line 5: it is later than the last bar"], repeatedFills: 1 });
});

test("refused fills are bad input, however many later ones follow, and are named by line and kept", async () => {
  const { folder, args } = desk();
  const later = Array.from({ length: 1000 }, (_, id) => ({ ...FILLS[0], id, time: "2025-06-01T10:00:00Z" }));
  const file = folder.write("f.jsonl", [...FILLS, ...later].map((fill) => JSON.stringify(fill)).join("\n"));
  await expectBadInput(
    [...args, "--fills", file, "--dead-letter", folder.path("dead")],
    /f\.jsonl:2: .*portfolio bok\n.*f\.jsonl:3: quantity must be a number\nFills refused: 2\./,
  );
  expect(readJsonLines(folder.path("dead"))).toHaveLength(1002);
});

test("a portfolio's name cannot drive the terminal", async () => {
  const { stdout, stderr } = await tailwatch(desk(DESK.replace("book", '"a\\e[2J\\nb"')).args);
  expect(stdout, stderr).toContain("│ a?[2J b ");
});

test("no output may overwrite an input or another output", async () => {
  const { folder, args } = desk("bar: 1d\nportfolios: { book: { positions: book.csv } }");
  const [book, out] = [folder.write("book.csv", "symbol,quantity\nAAA,1\n"), folder.path("out")];
  await expectBadInput([...args, "--events", book], /book\.csv: .*overwritten/);
  await expectBadInput([...args, "--events", out, "--dead-letter", out], /out: .*overwritten/);
});

test("the text says what the figures leave out", async () => {
  const option = "{ type: call, underlying: AAA, strike: 100, expiry: '2030-01-18', volatility: 0.2 }";
  const config = `bar: 1d\ninstruments: { C: { option: ${option} } }\nportfolios: { book: { positions: { C: 1 } } }`;
  expect((await tailwatch(desk(config).args)).stdout).toContain("book holds C: the volatility is a constant");
});

test("prices too far apart for the bar are refused", () =>
  expectBadInput(desk(DESK.replace("1d", "5m")).args, /p\.csv: its prices are 1d apart/));

test("a FIX log is known by its contents, and read by the settings of the config's FIX source", async () => {
  const source = `{ type: websocket, url: "\${TAILWATCH_UNSET}", format: fix, fix: { accounts: { A1: book } } }`;
  const { folder, args } = desk(`${DESK}fills: [${source}]`);
  const fill = { 1: "A1", 55: "AAA", 31: rows[44][0].toFixed(2), 60: "20250214-10:00:00" };
  const later = { 60: "20250217-10:00:00" };
  const reports = [
    {},
    { 17: "E2" },
    { ...later, 17: "E3", 19: "E1", 150: "G", 32: 400 },
    { ...later, 17: "E4", 19: "E2", 150: "H" },
  ];
  const log = reports.map((changes) => `IN ${report({ ...fill, ...changes }).replaceAll("\x01", "|")}`).join("\n");
  const { risk } = await tailwatchJson([...args, "--fills", folder.write("fills.txt", log)]);
  expectRelative(risk[0].value, 500 * rows[60][0] - 50 * rows[60][1], 1e-12);
});
