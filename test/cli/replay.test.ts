import { expect, test } from "vitest";
import { readJsonLines, tailwatch, tailwatchJson } from "../support/cli.js";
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

test.each([
  ["fills.csv", [Object.keys(FILLS[0]), ...FILLS.map(Object.values)], 3],
  ["fills.jsonl", FILLS.map((fill) => JSON.stringify(fill)), 2],
])("%s moves the book, and its bad fills are named by line", async (name, lines, line) => {
  const { folder, args } = desk();
  const { risk, refusedFills } = await tailwatchJson([...args, "--fills", folder.write(name, lines.join("\n"))]);
  expectRelative(risk[0].value, 500 * rows[60][0] - 70 * rows[60][1], 1e-12);
  expect(refusedFills.toSorted()).toEqual([
    expect.stringMatching(`^line ${line}: .*portfolio bok`),
    `line ${line + 1}: quantity must be a number`,
  ]);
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

test("prices too far apart for the bar are refused", () =>
  expectBadInput(desk(DESK.replace("1d", "5m")).args, /p\.csv: its prices are 1d apart/));
