import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { BASE, faultsIn, load } from "./loading.js";

const SAMPLE = readFileSync(new URL("sample.yaml", import.meta.url), "utf8");

test("the sample config loads, with its defaults", async () => {
  const { definition, rules, warnings } = await load(SAMPLE);
  expect(definition).toMatchObject({
    barMs: 300_000,
    staleAfterMs: 600_000,
    officialModel: "main",
    horizons: [
      { label: "1", bars: 1 },
      { label: "30m", bars: 6 },
      { label: "close", bars: "close" },
    ],
    limits: [{ id: "tech-var", model: "main", confidence: 0.99, horizon: "1", max: 25_000 }],
  });
  expect([rules.latenessMs, warnings]).toEqual([2000, []]);
});

test("a lone model is official, and a limit is named by what it measures", async () => {
  const { definition } = await load(`${BASE}models: { mine: }\nlimits: [{ portfolio: book, measure: es, max: 5 }]`);
  expect(definition).toMatchObject({ officialModel: "mine", limits: [{ id: "book-es", model: "mine" }] });
});

test("a number in quotes is a number", async () => {
  expect((await load(`${BASE}confidence: "0.95"`)).definition.confidences).toEqual([0.95]);
});

test("a list whose items are commented out is empty", async () => {
  expect((await load(`${BASE}limits:\n  # - none yet\nsinks:\n`)).config).toMatchObject({ limits: [], sinks: [] });
});

test("terms under a misspelt symbol draw a warning", async () => {
  const { warnings } = await load(`${BASE}instruments: { APPL: { multiplier: 50 }, MSFT: { multiplier: 2 } }`);
  expect(warnings).toEqual(["c.yaml:3: instruments.APPL: no portfolio holds this symbol; did you mean AAPL?"]);
});

const RICH = {
  ...parse(SAMPLE),
  instruments: {
    QQQ: { currency: "EUR", splits: { "2025-03-03": "3:2", "2024-01-02": 2 }, dividends: { "2025-01-06": 1 } },
    AAPL: { session: { calendar: "XNYS", earlyCloses: { "2025-05-02": "12:00", "2025-05-01": "13:00" } } },
    PUT: { greeks: { underlying: "AAPL", delta: -0.4, gamma: 0.01 } },
  },
  models: { main: { window: 500, volatility: "garch", mean: "constant" }, past: { method: "historical" } },
  stress: { crash: { shocks: { QQQ: -0.1, AAPL: -0.2 } }, boom: { shocks: { QQQ: 0.1 } } },
};

test("the order of keys never changes the definition", async () => {
  const expected = JSON.stringify((await load(stringify(RICH))).definition);
  const shuffle = (value, ranks) => {
    if (Array.isArray(value)) return value.map((item) => shuffle(item, ranks));
    if (typeof value !== "object") return value;
    const ranked = Object.entries(value).map(([key, item]) => [key, shuffle(item, ranks), ranks.next().value]);
    return Object.fromEntries(ranked.sort((a, b) => a[2] - b[2]));
  };
  await fc.assert(
    fc.asyncProperty(fc.infiniteStream(fc.nat()), async (ranks) => {
      expect(JSON.stringify((await load(stringify(shuffle(RICH, ranks)))).definition)).toBe(expected);
    }),
    { numRuns: 25 },
  );
});

test("a wrong value under any key loads or is a fault with a line, never a crash", async () => {
  const pathsIn = (value) =>
    typeof value === "object"
      ? Object.keys(value).flatMap((key) => [[key], ...pathsIn(value[key]).map((rest) => [key, ...rest])])
      : [];
  for (const path of pathsIn(RICH)) {
    for (const wrong of [null, -1, "constructor", [], {}]) {
      const config = structuredClone(RICH);
      path.slice(0, -1).reduce((node, key) => node[key], config)[path.at(-1)] = wrong;
      for (const fault of await faultsIn(JSON.stringify(config))) {
        expect(fault).toMatch(/^c\.yaml:\d+: \w/);
        expect(fault).not.toMatch(/undefined|\[object|Invalid|NaN|none of its forms/);
      }
    }
  }
});
