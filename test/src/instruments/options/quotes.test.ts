import { expect, test } from "vitest";
import { replay, tailwatch } from "../../../support/cli.js";
import { randomPrices, START_MS, select } from "../../../support/desk.js";
import { expectRelative } from "../../../support/numbers.js";
import { blackScholes } from "../../../support/options.js";
import { scratchFolder } from "../../../support/scratch.js";

const TERMS = { type: "call", underlying: "S", strike: 100, expiry: "2024-07-01T00:00:00Z" };
const config = {
  instruments: {
    C: { option: { ...TERMS, volatility: "implied" } },
    D: { option: { ...TERMS, volatility: { symbol: "V", unit: "percent" } } },
  },
  models: { main: { method: "historical", window: 20 } },
  confidence: 0.9,
  portfolios: { own: { positions: { C: 1 } }, quoted: { positions: { D: 1 } } },
};
const timeAt = (ms) => new Date(START_MS + ms).toISOString();

test("an option's wide quotes are used, and one with no volatility is counted with the rejected", async () => {
  const folder = scratchFolder();
  const sound = randomPrices(["S"], 25, 2, 0.0005).map(({ S }) => [S, 5, 6]);
  const quotes = [...sound, [100, 0, 6], [100, 1, 6], [100.1, 150, 151], [80, 0, 0.1], [80.1, 0, 0.1]];
  const lines = quotes.flatMap(([spot, bid, ask], minute) =>
    [`S,${spot},${spot}`, `C,${bid},${ask}`, `V,${19.5 + minute / 100},20.5`].map(
      (quote) => `${timeAt(minute * 60_000)},${quote}`,
    ),
  );
  const file = folder.write("ticks.csv", ["time,symbol,bid,ask", ...lines].join("\n"));
  const { summary, events } = await replay(folder, { ...config, bar: "1m" }, [file]);
  const values = select(events, { type: "risk", portfolio: "own" }).map(({ value }) => value);
  expectRelative(values[24], 5.5, 1e-9);
  expectRelative(values.at(-1), 0.05, 1e-6);
  expect(summary.rejected).toEqual({ zero_quote: 1, wide_quote: 1, bad_price: 1 });
});

test("a file in which a volatility and an option's price double gives no warning of a split", async () => {
  const folder = scratchFolder();
  const lines = randomPrices(["S"], 40, 2, 0.002).map(({ S }, day) => {
    const volatility = (day < 30 ? 20 : 40) + (day % 2) / 10;
    const { price } = blackScholes({ ...TERMS, volatility: volatility / 100 }, S, (181 - day) / 365);
    return `${timeAt(day * 86_400_000).slice(0, 10)},${S},${price},${volatility},${volatility}`;
  });
  const portfolios = { ...config.portfolios, share: { positions: { SHARE: 1 } } };
  const { stdout, stderr } = await tailwatch([
    "replay",
    folder.write("replay.yaml", JSON.stringify({ ...config, portfolios, bar: "1d" })),
    folder.write("closes.csv", ["date,S,C,V,SHARE", ...lines].join("\n")),
  ]);
  const warnings = `${stdout}${stderr}`.split("\n").filter((line) => line.includes("split"));
  expect(warnings).not.toEqual([]);
  expect(warnings.filter((line) => !line.includes("SHARE"))).toEqual([]);
});
