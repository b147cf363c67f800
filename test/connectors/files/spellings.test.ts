import { describe, expect, test } from "vitest";
import { open, read, refusal } from "./samples.js";

describe("numbers", () => {
  test.each([
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1\u00a0234,5 €", 1234.5],
    ["CHF 1'234.50", 1234.5],
    ["1,23,456.7", 123456.7],
    ["($1,234.50)", -1234.5],
    ["-$3.25", -3.25],
    ["37,63-", -37.63],
    ["−0.125", -0.125],
    ["1.5E-05", 0.000015],
    ["１２.５", 12.5],
  ])("%s is %d", async (cell, price) => {
    expect(await read(["date;close", `2025-05-12;${cell}`])).toEqual([`2025-05-12 XYZ ${price}`]);
  });

  test.each(["0x10", "12%", "1.2.3", "1,2,3", "1.5M", "Infinity", "--5", "1e999"])("%s is refused", async (cell) => {
    expect(await refusal(open(["date;close", "2025-05-12;1.5", `2025-05-13;${cell}`]))).toContain(`:3: "${cell}"`);
  });

  test("1.234 needs the option, unless another value or the separator settles it", async () => {
    const rows = ["date;close", "2025-05-12;1.234"];
    expect(await refusal(open(rows))).toMatch(/XYZ.csv:2: "1.234".*--decimal \..*decimal: "\."/);
    expect(await read(rows, { decimal: "," })).toEqual(["2025-05-12 XYZ 1234"]);
    expect((await read([...rows, "2025-05-13;999,5"]))[0]).toBe("2025-05-12 XYZ 1234");
    expect(await read(["date,close", "2025-05-12,1.234"])).toEqual(["2025-05-12 XYZ 1.234"]);
    expect(await refusal(open(["date,close", '2025-05-12,"1,234"']))).toContain("--decimal");
  });

  test("one mistyped mark does not multiply the other prices by a thousand", async () => {
    const days = Array.from({ length: 20 }, (_, i) => `2025-05-${10 + i}`);
    const commas = ["date,close", '2025-05-09,"151,2"', ...days.map((day) => `${day},151.234`)];
    expect(await refusal(open(commas))).toContain(':2: "151,2"');
    const semicolons = ["date;close", "2025-05-09;151.2", ...days.map((day) => `${day};151,234`)];
    expect(await refusal(open(semicolons))).toContain("--decimal");
  });
});

describe("times", () => {
  test.each([
    "2025/5/13",
    "2025.05.13",
    "20250513",
    "13.05.2025",
    "5/13/25",
    "13-May-25",
    "13MAY2025",
    "2025-May-13",
    "May 13, 2025",
    "Tuesday, May 13th, 2025",
    "13. Mai 2025",
    "2025年5月13日",
    "45790",
    "1747094400",
    "5/13/2025 12:00:00 AM",
  ])("%s is a date", async (cell) => {
    expect(await read(["date;close", `${cell};1`])).toEqual(["2025-05-13 XYZ 1"]);
  });

  test.each([
    "2025-05-13 09:30",
    "5/13/2025 9:30:00 AM",
    "20250513 093000",
    "20250513093000",
    "2025-05-13T15:30:00+02:00",
    "13.05.2025 16:30:00.000 GMT+0300",
    "2025-05-13 13:30:00 UTC",
    "Tue, 13 May 2025 13:30:00 GMT",
    "45790.395833",
    "1747143000",
    "1747143000000",
    "1747143000000000",
    "1747143000000000000",
  ])("%s is New York's open", async (cell) => {
    const ticks = await read(["datetime;close", `${cell};1`], { timezone: "America/New_York" });
    expect(ticks).toEqual(["2025-05-13T13:30:00.000Z XYZ 1"]);
  });

  test("a date and a clock time may have a column each", async () => {
    const rows = ["<TICKER>,<DATE>,<TIME>,<CLOSE>", "A,20250513,093000,1"];
    expect(await read(rows, { timezone: "Asia/Tokyo" })).toEqual(["2025-05-13T00:30:00.000Z A 1"]);
    expect(await refusal(open([...rows, "A,20250513,,2"], { timezone: "UTC" }))).toContain(":3:");
  });

  test("a clock time needs a zone, from the option or the heading", async () => {
    const message = await refusal(open(["time,close", "2025-05-13 00:00,1", "2025-05-13 09:30,1"]));
    expect(message).toMatch(/:3: "2025-05-13 09:30".*--timezone.*timezone: /);
    expect(await read(["Gmt time,close", "2025-05-13 09:30,1"])).toEqual(["2025-05-13T09:30:00.000Z XYZ 1"]);
  });

  test("day or month first is settled by any row, however late, or by the option", async () => {
    const rows = ["date,close", ...Array(9000).fill("01/02/2025,1")];
    expect(await refusal(open(rows))).toMatch(/:2: .*"01\/02\/2025".*--date-order dmy.*dateOrder: dmy/);
    expect(await read(rows, { dateOrder: "mdy" })).toEqual(["2025-01-02 XYZ 1"]);
    expect(await read([...rows, "13/02/2025,2"])).toEqual(["2025-02-01 XYZ 1", "2025-02-13 XYZ 2"]);
    expect(await refusal(open(["date,close", "25-05-12,1", "25-05-13,2"]))).toContain("may start with the year");
  });

  test("the hour that comes twice follows the rows, and the one that is skipped is refused", async () => {
    const zone = { timezone: "America/New_York" };
    const rows = ["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"].map((clock, i) => `2025-11-02 ${clock},${i}`);
    const expected = ["04:30", "05:00", "05:30", "06:00", "06:30", "07:00"].map(
      (clock, i) => `2025-11-02T${clock}:00.000Z XYZ ${i}`,
    );
    expect(await read(["time,close", ...rows], zone)).toEqual(expected);
    expect(await read(["time,close", ...rows.toReversed()], zone)).toEqual(expected);
    expect(await refusal(open(["time,close", "2025-03-09 02:30,1"], zone))).toContain(":2:");
  });
});
