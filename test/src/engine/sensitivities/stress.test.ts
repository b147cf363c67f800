import { expect, test } from "vitest";
import { doubts } from "../../../../src/config/consistency.js";
import { settingsOf } from "../../../../src/config/load.js";
import { TestDesk } from "../../../support/desk.js";
import { expectRelative } from "../../../support/numbers.js";
import { CONFIG, deskOf, last, optionValue, z6Value } from "./desk.js";

async function profitsOf(positions, stress) {
  const desk = await deskOf({ portfolios: { book: { positions } }, stress });
  desk.restart();
  return Object.fromEntries(desk.queries.stress("book").scenarios.map(({ name, pnl }) => [name, pnl]));
}

test("volatilities are shocked in points or relatively, constant ones too, and the narrowest shock counts", async () => {
  const profits = await profitsOf(
    { PUT: -3, "EUR-CALL": 2 },
    {
      crash: { shocks: { S: -0.1, EURUSD: 0.05 }, volatility: { points: 10 } },
      own: { volatility: [{ points: 10 }, { underlying: "S", relative: 0.5 }] },
      elsewhere: { volatility: { underlying: "X", points: 10 } },
      quoted: { shocks: { VOL: 1 }, volatility: { points: 5 } },
      spread: { shocks: { S: -0.1, EURUSD: 0.05 }, propagate: true, volatility: { points: 10 } },
      floor: { volatility: { points: -90 } },
    },
  );
  const quoted = last.VOL / 100;
  const value = (spot, ofPut, ofCall, rate = 1) =>
    -3 * optionValue("put", spot, ofPut) + 2 * rate * last.EURUSD * optionValue("call", spot, ofCall);
  const now = value(last.S, quoted, 0.3);
  expectRelative(profits.crash, value(0.9 * last.S, quoted + 0.1, 0.4, 1.05) - now, 1e-9);
  expectRelative(profits.own, value(last.S, 1.5 * quoted, 0.45) - now, 1e-9);
  expectRelative(profits.quoted, value(last.S, 2 * quoted, 0.35) - now, 1e-9);
  expectRelative(profits.floor, value(last.S, 1e-4, 1e-4) - now, 1e-9);
  expect([profits.elsewhere, profits.spread]).toEqual([0, profits.crash]);
});

test("a curve is shocked in parallel, or by tenor with a line between and flat ends, and its spread stays", async () => {
  const profits = await profitsOf(
    { CORP: 1e6 },
    {
      parallel: { curves: { USD: 100 } },
      twist: { curves: { USD: { "5Y": 60, "12M": -20 } } },
      quoted: { curves: { USD: { "3Y": 100 } }, shocks: { R10: -0.5, OAS: 25 } },
    },
  );
  const change = (two, ten, spread = 0) =>
    1e6 *
    (z6Value(last.R2 + two, last.R10 + ten, last.OAS / 100 + spread) - z6Value(last.R2, last.R10, last.OAS / 100));
  expectRelative(profits.parallel, change(1, 1), 1e-9);
  expectRelative(profits.twist, change(0, 0.6), 1e-9);
  expectRelative(profits.quoted, change(1, -0.5, 0.25), 1e-9);
});

test("a chain's root names its futures, and an option that a shock cannot reach puts the stress limit in doubt", async () => {
  const desk = new TestDesk({
    instruments: {
      F: { future: { root: "CL", expiry: "2025-01-20" } },
      G: { greeks: { underlying: "F", delta: 0.4 } },
    },
    portfolios: { book: { positions: { F: 1, G: 10, S: 1 } } },
    stress: { up: { volatility: { underlying: "CL", points: 5 } } },
    limits: [
      { portfolio: "book", measure: "delta", underlying: "CL", max: 1000 },
      { portfolio: "book", measure: "stressLoss", max: 1000 },
    ],
  });
  await desk.bar({ F: 80, S: 100 });
  const omission = "the shock to volatility leaves out G, whose vega is unknown";
  expect(desk.queries.stress("book").scenarios).toEqual([{ name: "up", pnl: 0, omission }]);
  expect(desk.queries.limits()).toMatchObject([{ value: 400 }, { level: "unknown", reason: omission }]);
});

const definitionOf = (more) => settingsOf({ bar: "1d", ...CONFIG, portfolios: { book: {} }, ...more }).definition;

test.each([
  [{}, "needs shocks, volatility or curves"],
  [{ volatility: { points: 1, relative: 1 } }, "give either relative or points"],
  [{ volatility: { relative: 50 } }, "write a rise of 50% as 0.5"],
  [{ volatility: [{ points: 1 }, { points: 2 }] }, "shocks all volatilities a second time"],
  [{ curves: { EUR: 1 } }, "there is no curve EUR"],
  [{ curves: { USD: { long: 1 } } }, "expected a tenor such as 3M or 10Y"],
  [{ curves: { USD: { "1Y": 1, "12M": 2 } } }, "names one tenor twice"],
  [{ curves: { USD: 1 }, propagate: true }, "spreads only shocks"],
])("the scenario %j is refused", (scenario, fault) => {
  expect(() => definitionOf({ stress: { scenario } })).toThrow(fault);
});

test("a decimal in place of points, and an underlying that nothing has, get warnings", () => {
  const definition = definitionOf({
    stress: { a: { curves: { USD: 0.01 }, volatility: [{ points: 0.1 }, { underlying: "SS", points: 5 }] } },
    limits: ["S", "SS"].map((underlying) => ({ portfolio: "book", measure: "vega", underlying, max: 1 })),
  });
  expect(doubts(definition).map(({ message }) => message)).toEqual([
    "book-vega-SS limits nothing yet: no instrument has vega in SS",
    "no option is on SS",
    "a rise from 20% to 30% is 10 points, not 0.1",
    "is in basis points: 1% is 100",
  ]);
});
