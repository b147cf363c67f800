import { expect, test } from "vitest";
import { BASE, faultsIn } from "./loading.js";

const HORIZON = "expected a number of bars, a duration such as 30m, or close";

test("faults come all at once, in the order of the file", async () => {
  const text = [
    "bar: 5",
    "latenes: 2s",
    "horizons: week",
    "portfolios:",
    "  tech:",
    "    parent: frim",
    "  firm:",
    "limits:",
    "  - portfolio: tech",
    "    measure: VaR",
  ];
  expect(await faultsIn(text.join("\n"))).toEqual([
    "c.yaml:1: bar: expected a duration with its unit, such as 500ms, 2s, 5m, 1h or 1d",
    "c.yaml:2: latenes: is not a known key; did you mean lateness?",
    `c.yaml:3: horizons: ${HORIZON}`,
    "c.yaml:6: portfolios.tech.parent: there is no portfolio frim; did you mean firm?",
    "c.yaml:9: limits[0].max: is required",
    "c.yaml:10: limits[0].measure: VaR is unknown; did you mean var?",
  ]);
});

test.each([
  [
    "session: 5",
    "session: expected one of XNYS, FX, 24/7, XLON, XETR, XPAR, XSWX, XTKS, XHKG, XSHG, XASX, XTSE, XBOM, US-BONDS, or a map of keys and values",
  ],
  ["session: NYSE", "session: NYSE is unknown; did you mean XNYS?"],
  [
    "session: a",
    "session: a is unknown; expected one of XNYS, FX, 24/7, XLON, XETR, XPAR, XSWX, XTKS, XHKG, XSHG, XASX, XTSE, XBOM, US-BONDS",
  ],
  [
    "session: { timezone: UTC, hours: 9 }",
    'session.hours: expected hours such as "09:30-16:00", or a list of them in order, within 24 hours',
  ],
  ["session: { calendar: FX, holiday: [] }", "session.holiday: is not a known key; did you mean holidays?"],
  ["confidence: 99", "confidence: must be a decimal of at most 0.99999; did you mean 0.99?"],
  ["confidence: 99%", "confidence: expected a decimal such as 0.99, or a list of them"],
  ["confidence: []", "confidence: must not be empty"],
  ["horizons: [1, 1.5]", `horizons[1]: ${HORIZON}`],
  ["horizons: { a: 1 }", `horizons: ${HORIZON}`],
  ["horizons: [90s]", "horizons[0]: must be a whole number of 1m bars"],
  ["sources: [{ type: websockt }]", "sources[0].type: websockt is unknown; did you mean websocket?"],
  ["sources: [{ url: x }]", "sources[0].type: is required; expected one of websocket, kafka, file"],
  ["sources: [{ type: file }]", "sources[0].path: is required"],
  [
    "limits: [{ portfolio: book, measure: var, max: 1, confidence: 0.95 }]",
    "limits[0].confidence: must be one of the confidence levels: 0.99",
  ],
  [
    "stress: { s: { shocks: { AAPL: -20 } } }",
    "stress.s.shocks.AAPL: is a return as a decimal: write a fall of 20% as -0.2",
  ],
  ["state:\u00a0x\nlateness: 1s", "not valid YAML: the line has a non-breaking space; type it again"],
  ["bar: 2m", "not valid YAML: the key bar is given twice"],
  ["\tstate: x", "not valid YAML: indent with spaces, not tabs"],
  ["---\nbar: 2m", "not valid YAML: a config is one document; remove the ---"],
])("%j", async (line, fault) => expect(await faultsIn(BASE + line)).toEqual([`c.yaml:3: ${fault}`]));

test.each([
  ["{}", ": must name at least one portfolio"],
  ["{ a: { positions: [X] } }", ".a.positions: expected units by symbol, such as { AAPL: 100 }, or the path of a file"],
  ["{ a: { positions: { X: 1_000 } } }", ".a.positions.X: expected a number"],
  ["{ a: { positions: book.csv } }", ".a.positions: book.csv: no such file"],
  ["{ a: { parent: b }, b: { parent: b } }", ".b.parent: leads back to itself: b → b"],
])("portfolios: %s", async (books, fault) => {
  expect(await faultsIn(`bar: 1m\nportfolios: ${books}`)).toEqual([`c.yaml:2: portfolios${fault}`]);
});

test("missing keys and circular aliases are named", async () => {
  expect(await faultsIn("currency: USD")).toEqual(["c.yaml:1: bar: is required", "c.yaml:1: portfolios: is required"]);
  expect(await faultsIn(`${BASE}sinks: &a [*a]`)).toEqual([expect.stringContaining("circular")]);
});

test("faults between sections come with those within them", async () => {
  const text = [
    "bar: 1m",
    "latenes: 2s",
    "horizons: [1, 90s]",
    "portfolios:",
    "  a: { positions: { X: many } }",
    "  b: { positions: book.csv }",
    "  c: { weights: { X: 1 } }",
    "limits:",
    "  - { portfolio: a, measure: var }",
    "  - { portfolio: a, measure: var, max: 1, confidence: 0.9 }",
  ];
  expect((await faultsIn(text.join("\n"))).map((fault) => fault.split(": ").slice(0, 2).join(" "))).toEqual([
    "c.yaml:2 latenes",
    "c.yaml:3 horizons[1]",
    "c.yaml:5 portfolios.a.positions.X",
    "c.yaml:6 portfolios.b.positions",
    "c.yaml:7 portfolios.c",
    "c.yaml:9 limits[0].max",
    "c.yaml:10 limits[1].confidence",
  ]);
});

const limit = (keys) => `limits: [{ portfolio: book, max: 1, ${keys} }]`;

test.each([
  `${BASE.replace("1m", "1x")}horizons: 30m\nstaleAfter: 5m`,
  `${BASE.replace("bar: 1m", "")}horizons: 30m`,
  `${BASE}confidnce: 0.9\n${limit("measure: var, confidence: 0.9")}`,
  `${BASE}horizons: [5, x]\n${limit("measure: var, horizon: 5")}`,
  `${BASE}stress: { s: { shocks: 5 } }\n${limit("measure: stressLoss")}`,
  `${BASE}models: { main: { window: x }, other: { method: historical } }\n${limit("measure: varHigh")}`,
  `${BASE}instruments: { CL: { differences: maybe } }\nstress: { s: { shocks: { CL: -20 } } }`,
  `${BASE.replace("1m", "30s")}session: NYSE\nhorizons: close`,
])("a fault does not make what rests on it seem faulty too (%#)", async (text) => {
  expect(await faultsIn(text)).toHaveLength(1);
});

test("names that differ only in how their accents are encoded are told apart", async () => {
  const text = "bar: 1m\nportfolios: { Z\u00fcrich: {}, a: { parent: Zu\u0308rich } }";
  expect(await faultsIn(text)).toEqual([expect.stringContaining("accents are encoded another way")]);
});
