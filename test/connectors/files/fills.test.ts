import { expect, test } from "vitest";
import { fillsFileSource } from "../../../connectors/files/fills.js";
import { scratchFolder } from "../../support/scratch.js";

const HEAD = "id,time,portfolio,symbol,side,quantity,price";
const TIME = "2025-02-14T10:00:00Z";

async function read(lines, name = "fills.csv") {
  const source = await fillsFileSource("fills", scratchFolder().write(name, lines.join("\n")), {}, (ms) => ms + 1);
  const messages = [];
  await source.open(new AbortController().signal).forEach(({ value, release }) => {
    messages.push(...(value.batch ?? []));
    release();
  });
  return messages.map(({ line, trade }) => [line, trade]);
}

test("fills come in order of time, with their sign", async () => {
  const common = { kind: "fill", portfolio: "book", symbol: "A" };
  expect(await read([HEAD, "b,2025-02-14T11:00:00Z,book,A,SLD,5,", `a,${TIME},book,A,B,"1,500",10.5`])).toEqual([
    [3, { ...common, id: "a", timeMs: Date.parse(TIME), quantity: 1500, price: 10.5 }],
    [2, { ...common, id: "b", timeMs: Date.parse(TIME) + 3_600_000, quantity: -5 }],
  ]);
});

test("a spreadsheet's export needs no id, and its dates are placed in their bars", async () => {
  expect(await read(["Date;Book;Ticker;Qty", "14.02.2025;book;A;-1.500,5"])).toMatchObject([
    [2, { timeMs: Date.UTC(2025, 1, 14) + 1, quantity: -1500.5 }],
  ]);
});

test("names are spelled as they are in files of prices", async () => {
  expect(await read([HEAD, `a,${TIME},ｂｏｏｋ,A\u200b,buy,5,1`])).toMatchObject([
    [2, { portfolio: "book", symbol: "A" }],
  ]);
});

test("a row of totals is passed over, but a book named Total is not", async () => {
  expect(await read([HEAD, `a,${TIME},Total,A,buy,5,1`, "Total,,,,,5,"])).toMatchObject([[2, { portfolio: "Total" }]]);
});

test.each([
  [`b,${TIME},book,A,hold,5,1`, "side must be buy or sell"],
  [`b,${TIME},book,A,,5,1`, "side must be buy or sell"],
  [`b,${TIME},book,A,buy,-5,1`, "quantity must not be negative where side is buy"],
  [`b,${TIME},book,A,buy,five,1`, "quantity must be a number"],
  [`b,${TIME},book,#N/A,buy,5,1`, '"#N/A" is not a symbol: expected 1 to 64 printable characters'],
  [`b;${TIME};book;A;buy;5;1`, "the row has only 1 of 7 cells"],
  ["b,soon,book,A,buy,5,1", "time is missing or cannot be read"],
])("%s is kept as a fault", async (row, fault) => {
  expect((await read([HEAD, `a,${TIME},book,A,buy,5,1`, row, `c,${TIME},book,A,buy,5,1`]))[0]).toEqual([3, fault]);
});

test("JSON Lines hold fills and snapshots, and each fault has its line", async () => {
  const fill = { id: 1, time: TIME, portfolio: "book", symbol: "A", quantity: 5 };
  const snapshot = { id: 2, time: TIME, portfolio: "book", positions: { A: 1 } };
  const lines = [JSON.stringify([fill, snapshot]), "", '{"id":', JSON.stringify({ ...fill, time: undefined })];
  expect(await read(lines, "fills.jsonl")).toMatchObject([
    [3, "the message is malformed"],
    [4, "time is missing"],
    [1, { kind: "fill" }],
    [1, { kind: "snapshot" }],
  ]);
});

test.each([
  [["time,symbol,quantity", `${TIME},A,5`], /:1: expected columns for the time, portfolio, symbol and quantity/],
  [["time,portfolio,symbol,kind,quantity", `${TIME},book,A,Sell,5`], /:1: the column "kind" seems to say buy or sell/],
  [["time,portfolio,symbol,kind,quantity", `${TIME},book,A,S,5`], /:1: the column "kind" seems to say buy or sell/],
  [['{"id":1,"symbol":"NESTL\ufffd"}'], /:1: .* holds bytes of another encoding/],
  [["[", '{"id":1},', "]"], /:1: this JSON runs over several lines/],
])("%j is refused whole", (lines, cause) => expect(read(lines)).rejects.toThrow(cause));

test("without ids, a fill keeps its own when rows are added, and shares it with none of another day", async () => {
  const idsOf = async (...times) =>
    (await read(["time,portfolio,symbol,quantity", ...times.map((time) => `${time},book,A,5`)])).map(
      ([, { id }]) => id,
    );
  const next = "2025-02-15T10:00:00Z";
  const [first, second] = [await idsOf(TIME, TIME), await idsOf(next)];
  expect(new Set([...first, ...second]).size).toBe(3);
  expect(await idsOf(next, TIME, TIME)).toEqual([...first, ...second]);
});

test("a sale under another name than side is not booked as a purchase", async () => {
  const fill = { id: 1, time: TIME, portfolio: "book", symbol: "SLD", quantity: 5 };
  const others = [{ action: "SELL" }, {}, { action: "SELL", quantity: -5 }, { aggressor: "sell", side: "buy" }];
  const trades = await read(
    others.map((other) => JSON.stringify({ ...fill, ...other })),
    "fills.jsonl",
  );
  expect(trades.map(([, trade]) => trade.quantity ?? trade)).toEqual([
    expect.stringMatching(/^action seems/),
    5,
    -5,
    5,
  ]);
});

test("cancels and corrections are the same as columns of a table and as JSON Lines", async () => {
  const header = { time: TIME, portfolio: "book" };
  const messages = [
    { ...header, id: "b", corrects: "007", symbol: "A", quantity: -4, price: 2 },
    { ...header, id: "c", cancels: "b" },
    { ...header, id: "d", cancels: "S" },
  ];
  const rows = [`b,${TIME},book,A,sell,4,2,,007`, `c,${TIME},book,,,,,b,`, `d,${TIME},book,A,buy,5,1,S,`];
  const trades = (await read([`${HEAD},Cancels,Corrects`, ...rows])).map(([, trade]) => trade);
  expect(trades).toMatchObject([
    { corrects: "007", quantity: -4 },
    { kind: "cancel", cancels: "b" },
    { kind: "cancel", cancels: "S" },
  ]);
  const lines = messages.map((message) => JSON.stringify(message));
  expect((await read(lines, "fills.jsonl")).map(([, trade]) => trade)).toEqual(trades);
  expect(await read(["id,time,portfolio,cancels", `c,${TIME},book,b`])).toEqual([[2, trades[1]]]);
});

test("an amendment without a time takes its trade's, and is refused if the file lacks that", async () => {
  const rows = ["c,,book,A,buy,3,1,b", "b,,book,A,buy,4,1,a", `a,${TIME},book,A,buy,5,1,`, "x,,book,A,buy,1,1,y"];
  const more = ["y,,book,A,buy,1,1,x", "z,soon,book,A,buy,1,1,a", `d,${TIME},book,A,buy,5,1,`];
  const trades = await read([`${HEAD},corrects`, ...rows, ...more]);
  expect(trades.map(([line, trade]) => [line, trade.timeMs ?? trade])).toEqual([
    [5, "the file does not say when y was traded"],
    [6, "the file does not say when x was traded"],
    [7, "time is missing or cannot be read"],
    ...[2, 3, 4, 8].map((line) => [line, Date.parse(TIME)]),
  ]);
});
