import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { openPriceFile } from "../../../connectors/files/prices.js";
import { readTextFile } from "../../../connectors/files/text.js";
import { scratchFolder } from "../../support/scratch.js";
import { collect, open, read, refusal, save, workbook } from "./samples.js";

describe("text", () => {
  test("the code page is asked for only where it matters", async () => {
    const named = iconv.encode("date,symbol,close\n2025-05-12,Nestlé,1\n", "cp1252");
    expect(await refusal(open(named))).toMatch(/:2: .*--encoding.*encoding: /);
    expect(await read(named, { encoding: "windows-1252" })).toEqual(["2025-05-12 Nestlé 1"]);
    expect(await refusal(open(named, { encoding: "klingon" }))).toContain('"klingon" is unknown');
    expect(await read(iconv.encode("date,close,note\n2025-05-12,1,café\n", "cp1252"))).toEqual(["2025-05-12 XYZ 1"]);
  });

  test("lines are counted through quoted line breaks and across chunks", async () => {
    const rows = [
      "date,close,note",
      '2025-05-12,1,"two\r\nlines"',
      ...Array(70_000).fill("2025-05-13,2,xy"),
      "2025-05-14,x,",
    ];
    expect(await refusal(open(rows.join("\r\n")))).toContain(":70004:");
  });

  test("JSON Lines may bring a key late, and a broken line is rejected", async () => {
    const trade = '{"symbol":"A","time":1747056600000,"price":1.234}';
    const quote = '[{"symbol":"B","time":"2025-05-12T13:31:00Z","bid":"1","ask":"2"}]';
    const deep = `${"[".repeat(100_000)}${"]".repeat(100_000)}`;
    const [batch] = await collect((await open([...Array(300).fill(trade), '{"sym', deep, quote])).batches());
    expect([batch.length, batch.price(0), batch.price(300)]).toEqual([301, 1.234, 1.5]);
    expect(batch.rejections.map(({ reason }) => reason)).toEqual(["malformed", "malformed"]);
  });

  test("a config is decoded, and only its comments may be in a code page", async () => {
    expect(await readTextFile(save(iconv.encode("name: é\r\n", "utf16")))).toBe("name: é\n");
    expect(await readTextFile(save(iconv.encode("bar: 5m # é", "cp1252")))).toMatch(/^bar: 5m #/);
    expect(await refusal(readTextFile(save(iconv.encode("a: 1\nname: é", "cp1252"))))).toContain(":2:");
    expect(await refusal(readTextFile(save("a".repeat(4_000_001))))).toContain("limit");
    expect(await refusal(readTextFile(scratchFolder().path("none.yaml")))).toContain("no such file");
  });
});

describe("workbooks", () => {
  const prices = [[], ["Prices"], ["Date", "A", "B"], [{ serial: 45790 }, 1.234, "N/A"], [{ serial: 45791 }, 2, 3]];

  test("numbers and dates need no option, and sheets without figures are passed over", async () => {
    const ticks = await read(workbook({ Blank: [], Notes: [["Read me"], ["Source", "the bank"]], Data: prices }));
    expect(ticks).toEqual(["2025-05-13 A 1.234", "2025-05-14 A 2", "2025-05-14 B 3"]);
  });

  test("every minute of a day keeps its exact time, in one column or two", async () => {
    const minutes = Array.from({ length: 1440 }, (_, minute) => minute);
    const expected = minutes.map((minute) => `${new Date(Date.UTC(2025, 4, 13, 0, minute)).toISOString()} XYZ 1`);
    const joined = [["Time", "Close"], ...minutes.map((minute) => [{ serial: 45790 + minute / 1440 }, 1])];
    const apart = [
      ["Date", "Time", "Close"],
      ...minutes.map((minute) => [{ serial: 45790 }, { serial: minute / 1440 }, 1]),
    ];
    expect(await read(workbook({ joined }), { timezone: "UTC" })).toEqual(expected);
    expect(await read(workbook({ apart }), { timezone: "UTC" })).toEqual(expected);
  });

  test("one of several sheets must be chosen, and a fault names its row", async () => {
    const book = workbook({ Good: prices, Bad: [...prices, [], [{ serial: 45792 }, "abc", 1]] });
    expect(await refusal(open(book))).toMatch(/"Good", "Bad".*--sheet/);
    expect(await read(book, { sheet: "good" })).toHaveLength(3);
    expect(await refusal(open(book, { sheet: "Bad" }))).toContain(':7: "abc"');
  });
});

describe("files that cannot be read", () => {
  const rows = Array.from({ length: 30_000 }, (_, i) => `${1747056600 + i},S${i},1`);
  const packed = gzipSync(["time,symbol,price", ...rows.slice(0, 19_000)].join("\n"));

  test.each([
    ["an empty file", "", "the file is empty"],
    ["blank lines", "\ufeff\n \n", "the file is empty"],
    ["a cut gzip", packed.subarray(0, -20), "cut short"],
    ["a cut workbook", workbook({ A: [["x"]] }).subarray(0, 200), "damaged"],
    ["a zip", Buffer.from(zipSync({ "a.csv": new Uint8Array(1) })), "unpack it"],
    ["an xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), "save it as plain xlsx"],
    ["a vast sheet", workbook({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' }), "10,000,000 cells"],
    ["indented JSON", '[\n{"a":1}\n]', "one object a line"],
    ["an open quote", 'date,close\n2025-05-12,"1\n2025-05-13,2\n', ":2: a quote"],
    ["two stray quotes", 'date,close,n\n2025-05-12,1,"a\n2025-05-13,2,b"\n', ":2: a quote"],
    ["an endless line", gzipSync("1".repeat(20_000_000)), ":1: the line is longer"],
    ["too many columns", `${"1,".repeat(17_000)}\n`, "16,384 columns"],
    ["too many symbols", ["time,symbol,price", ...rows], ":20002: the file has more than the limit of 20,000 symbols"],
  ])("%s", async (_, contents, message) => {
    expect(await refusal(open(contents))).toContain(message);
  });

  test("a missing file and a folder", async () => {
    const folder = scratchFolder();
    expect(await refusal(openPriceFile(folder.path("none.csv")))).toContain("none.csv: there is no such file");
    expect(await refusal(openPriceFile(folder.path()))).toContain("this is a folder");
  });
});
