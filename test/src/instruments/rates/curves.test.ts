import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { configOf, curveOf, DatedDesk, QUOTES, randomQuotes, shifted } from "../../../support/rates.js";

const DATE = "2024-06-14";
const bondTo = (maturity, coupon = 0.04) => ({ bond: { curve: "USD", coupon, issue: DATE, maturity } });
const without = (row, ...tenors) => ({ ...row, ...Object.fromEntries(tenors.map((tenor) => [tenor, undefined])) });
const rows = randomQuotes(QUOTES, 130);

async function figureOf(maturity, quotes, more) {
  const desk = new DatedDesk(configOf({ B: bondTo(maturity) }, { B: 1e6 }, more));
  await desk.upTo(DATE, quotes);
  return desk.risk();
}

test.each([0, -4.1, -5, 30])("with every quote moved by %d, a par bond is worth par", async (shift) => {
  const quotes = shifted(QUOTES, shift);
  for (const years of [1, 2, 5, 10]) {
    // A swap that starts today is a par bond against a note that is worth par, and may have a negative coupon.
    const fixedRate = quotes[`${years}Y`] / 100;
    const swap = { curve: "USD", fixedRate, start: DATE, end: `${2024 + years}-06-14` };
    const desk = new DatedDesk(configOf({ S: { swap } }, { S: 1 }));
    await desk.on(DATE, quotes);
    expectAbsolute(desk.risk().value, 0, 1e-12);
  }
});

test.each([
  ["a par yield that no curve can meet", { ...QUOTES, "30Y": 45 }],
  ["quotes in basis points", shifted(QUOTES, 400)],
])("%s cannot be ok", async (_, last) => {
  const figure = await figureOf("2044-06-14", [...rows, last]);
  expect(figure.status).not.toBe("ok");
  expect(figure.reason).toContain("the curve USD give an absurd forward rate");
  expect(Number.isFinite(figure.var)).toBe(true);
});

describe("missing tenors", () => {
  const stopping = (tenor) => rows.map((row, t) => (t < 120 ? row : without(row, tenor)));
  const onlyOn = (tenors) => ({ curves: { USD: curveOf("par", tenors) } });
  const allBut = (tenor) => onlyOn(Object.keys(QUOTES).filter((other) => other !== tenor));

  test.each([
    ["never quoted", "5Y", rows.map((row) => without(row, "5Y"))],
    ["stale and minor", "6M", stopping("6M")],
    ["stuck and minor", "6M", rows.map((row, t) => (t < 110 ? row : { ...row, "6M": 9 }))],
    ["stale and beyond the maturity", "30Y", stopping("30Y")],
  ])("one that is %s is left out", async (_, tenor, quotes) => {
    const [figure, expected] = [
      await figureOf("2031-06-14", quotes),
      await figureOf("2031-06-14", rows, allBut(tenor)),
    ];
    expect(figure.status).toBe("ok");
    expectRelative(figure.value, expected.value, 1e-12);
    expectRelative(figure.var, expected.var, 1e-9);
  });

  test.each(["5Y", "10Y"])("a stale %s beside the maturity shows in the status", async (tenor) => {
    expect(await figureOf("2031-06-14", stopping(tenor))).toMatchObject({
      status: "stale",
      reason: `no recent price for ${tenor}`,
    });
  });

  test("so does one at the start of a forward-starting swap", async () => {
    const swap = { curve: "USD", fixedRate: 0.04, start: "2029-06-14", end: "2036-06-14" };
    const desk = new DatedDesk(configOf({ S: { swap } }, { S: 1e6 }));
    await desk.upTo(DATE, stopping("5Y"));
    expect(desk.risk()).toMatchObject({ status: "stale", reason: "no recent price for 5Y" });
  });

  test("a maturity beyond the last quoted tenor waits for the next, and beyond the last of all has a note", async () => {
    const quotes = rows.map((row) => without(row, "30Y"));
    expect(await figureOf("2044-06-14", quotes)).toMatchObject({
      status: "incomplete",
      reason: "no price yet for 30Y",
    });
    expect((await figureOf("2044-06-14", quotes, allBut("30Y"))).notes).toEqual([
      "B: the curve USD ends at 10Y, and is extrapolated beyond that",
    ]);
  });

  test("one that starts late takes its neighbour's history, which is flagged only where it is essential", async () => {
    const late = (tenor) => rows.map((row, t) => (t < 125 ? without(row, tenor) : row));
    const [figure, whole] = [await figureOf("2031-06-14", late("2Y")), await figureOf("2031-06-14", rows)];
    expect(figure.status).toBe("ok");
    expectRelative(figure.value, whole.value, 1e-12);
    expectRelative(figure.var, whole.var, 0.01);
    expect((await figureOf("2031-06-14", late("10Y"))).reason).toBe("5Y is a proxy for 10Y, which lacks history");
  });
});

const swapWith = (terms) => ({ swap: { curve: "USD", fixedRate: 0.03, start: DATE, end: "2029-06-14", ...terms } });
const bondWith = (terms) => ({ bond: { ...bondTo("2030-01-15").bond, ...terms } });
const forwardWith = (terms) => ({ forward: { buy: "EUR", sell: "USD", rate: 1.1, date: DATE, ...terms } });
const tenors = (given) => ({ USD: { quotes: "par", tenors: given } });

test.each([
  ["there is no curve UST", bondWith({ curve: "UST" })],
  ["write 4% as 0.04", bondWith({ coupon: 4 })],
  ["write 150bp as 0.015", bondWith({ spread: 150 })],
  ["bond.spread", bondWith({ spread: { symbol: "OAS" } })],
  ["0 is for a bond with no coupon", bondWith({ frequency: 0 })],
  ["must be after the issue", bondWith({ maturity: "2020-01-01" })],
  ["write 3.2% as 0.032", swapWith({ currentFixing: 5.41 })],
  ["the nearest starts on 2024-09-14", swapWith({ fixings: { "2024-08-20": 0.05 } })],
  ["has two fixings", swapWith({ fixings: { "2024-09-12": 0.05, "2024-09-14": 0.05 } })],
  ["names its own currencies", { ...forwardWith({}), currency: "EUR" }],
  ["there is no curve USD in EUR", forwardWith({ buyCurve: "USD" })],
  ["name one as sellCurve", forwardWith({}), { UST: curveOf("par", ["1Y"]), SOFR: curveOf("par", ["2Y"]) }],
  ["such as 1D, 6W, 3M or 10Y", bondWith({}), tenors({ ten: "A" })],
  ["can fall on the same date as 12M", bondWith({}), tenors({ "12M": "A", "1Y": "B" })],
  ["A is already the symbol of 1Y", bondWith({}), tenors({ "1Y": "A", "2Y": "A" })],
  ["a whole number of half years", bondWith({}), tenors({ "15M": "A" })],
])("a config is refused with: %s", (fault, X, curves) => {
  expect(() => settingsOf({ bar: "1d", ...configOf({ X }, { X: 1 }, curves && { curves }) })).toThrow(fault);
});

test("a reload that adds a tenor keeps the figure ok, and the tenor's first quote makes no profit", async () => {
  const config = configOf({ B: bondTo("2031-06-14") }, { B: 1e6 });
  const [changed, kept] = [new DatedDesk(config), new DatedDesk(config)];
  for (const desk of [changed, kept]) await desk.upTo(DATE, rows);
  await changed.reconfigure({ ...config, curves: { USD: curveOf("par", [...Object.keys(QUOTES), "3Y"]) } });
  for (const desk of [changed, kept]) await desk.on("2024-06-15", { ...QUOTES, "3Y": 5 });
  changed.restart();
  expect(changed.risk().status).toBe("ok");
  expect(changed.risk().value).not.toBe(kept.risk().value);
  expectRelative(changed.risk().dayPnl, kept.risk().dayPnl, 1e-12);
});
