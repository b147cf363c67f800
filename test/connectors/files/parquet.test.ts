import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readForecasts } from "../../../connectors/files/forecasts.js";
import { readPositions } from "../../../connectors/files/positions.js";
import { collect, open, read, refusal, save } from "./samples.js";

const sample = (name) => readFileSync(new URL(`parquet/${name}.parquet`, import.meta.url));
const TRADES = ["2025-05-12T13:30:00.000123Z A 1.5", "2025-05-12T13:30:01.000Z A 2.5"];

test.each([
  ["codecs", ["12 _ 1.5", "14 _ 3.5"].flatMap((row) => [..."ABCDE"].map((s) => `2025-05-${row.replace("_", s)}`))],
  ["types", ["2025-05-12 DECIMAL 101.37", "2025-05-12 FLOAT 20.43", "2025-05-12 INT 7"]],
  ["instants", TRADES],
  ["int96", TRADES],
  ["pandas-index", ["2025-05-13 A 1.5", "2025-05-13 B 2.5", "2025-05-14 A 3.5", "2025-05-14 B 4.5"]],
  ["pandas-stack", ["2025-05-12 A 1.5", "2025-05-12 B 2.5"]],
])("%s", async (name, expected) => expect(await read(sample(name))).toEqual(expected));

test("a time without a zone needs one", async () => {
  expect(await refusal(open(sample("clock-times")))).toContain("--timezone");
  expect(await read(sample("clock-times"), { timezone: "UTC" })).toEqual(TRADES);
  expect(await read(sample("date-and-time"), { timezone: "America/New_York" })).toEqual([
    "2025-05-12T13:30:00.000Z XYZ 1.5",
  ]);
});

test("long ids keep their digits, and the file's name gives the symbol", async () => {
  const [batch] = await collect((await open(sample("instants"))).batches());
  expect(batch.tradeIds).toEqual(["1152921504606846977", "1152921504606846978"]);
  expect((await open(sample("date-and-time"), { timezone: "UTC" }, "SPY.parquet")).symbols[0].symbol).toBe("SPY");
});

test("positions and forecasts may be Parquet too", async () => {
  expect(await readPositions(save(sample("positions")))).toMatchObject([
    { symbol: "A", quantity: 100 },
    { symbol: "B", quantity: -30 },
  ]);
  expect((await readForecasts(save(sample("forecasts")))).observations).toHaveLength(3);
});

test("a changed price fails its checksum", async () => {
  const bytes = sample("checksums");
  expect(await read(bytes)).toEqual(["2025-05-12 A 1.5"]);
  bytes[bytes.indexOf(Buffer.from(Float64Array.of(1.5).buffer)) + 6]++;
  expect(await refusal(open(bytes))).toContain("checksum");
});

test("a damaged file is refused as such, and text that starts like Parquet is text", async () => {
  const whole = sample("codecs");
  const badHeader = Buffer.from(whole).fill(0xfb, 42, 43);
  for (const damaged of [
    badHeader,
    whole.subarray(0, -30),
    whole.subarray(0, 6),
    Buffer.from(whole).fill(0xff, 8, 300),
  ]) {
    expect(await refusal(open(damaged))).toContain("the Parquet file is damaged");
  }
  expect(await refusal(open(gzipSync(whole)))).toContain("unpack it");
  expect(await read(["PAR1,date", "1.5,2025-05-12"])).toEqual(["2025-05-12 PAR1 1.5"]);
});
