import { expect, test } from "vitest";
import { randomPrices, sortedTail } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { configOf, curveOf, DatedDesk, discount, randomQuotes } from "../../../support/rates.js";

const [DATE, DELIVERY] = ["2024-06-14", "2025-03-17"];
const curves = { EUR: curveOf("zero", ["1Y"], "E"), JPY: curveOf("zero", ["1Y"], "J") };
const deskOf = (terms = {}, more = {}, amount = 1e6) =>
  new DatedDesk(
    configOf(
      { F: { forward: { buy: "EUR", sell: "JPY", rate: 160, date: DELIVERY, ...terms } } },
      { F: amount },
      { curves, ...more },
    ),
  );
const LAST = { EURUSD: 1.1, USDJPY: 150, E1Y: 3, J1Y: -0.1 };
const valueOn = (date, { EURUSD, USDJPY, E1Y, J1Y }, rate = 160) =>
  1e6 * (EURUSD * discount(E1Y, date, DELIVERY) - (rate / USDJPY) * discount(J1Y, date, DELIVERY));
const prices = randomPrices(["EURUSD", "USDJPY"], 101);
const rows = randomQuotes({ E1Y: 3, J1Y: -0.1 }, 101).map((rates, t) => ({
  ...rates,
  EURUSD: prices[t].EURUSD / 90,
  USDJPY: prices[t].USDJPY * 1.5,
}));

test("a cross has the risk of both exchange rates and both curves, and its notional for exposure", async () => {
  const desk = deskOf({}, { limits: [{ portfolio: "book", measure: "gross", max: 1e9 }] });
  await desk.upTo(DATE, rows);
  const last = rows.at(-1);
  const losses = rows.slice(1).map((row, t) => {
    const moved = (symbol) =>
      symbol.endsWith("1Y")
        ? last[symbol] + row[symbol] - rows[t][symbol]
        : (last[symbol] * row[symbol]) / rows[t][symbol];
    return (
      valueOn(DATE, last) -
      valueOn("2024-06-15", Object.fromEntries(Object.keys(last).map((symbol) => [symbol, moved(symbol)])))
    );
  });
  expect(desk.risk()).toMatchObject({ status: "ok" });
  expect(desk.risk().notes).toBeUndefined();
  expectRelative(desk.risk().var, sortedTail(losses, 0.05).var, 1e-9);
  expectRelative(desk.queries.limits()[0].value, 1e6 * last.EURUSD, 1e-12);
});

test("with a curve in other hours than its exchange rates it is still ok, and has about the same risk", async () => {
  const session = {
    timezone: "UTC",
    hours: "01:00-23:00",
    weekdays: ["sun", "mon", "tue", "wed", "thu", "fri", "sat"],
  };
  const [apart, together] = [deskOf({}, { curves: { ...curves, JPY: { ...curves.JPY, session } } }), deskOf()];
  for (const desk of [apart, together]) await desk.upTo(DATE, rows);
  expect(apart.risk().status).toBe("ok");
  expectRelative(apart.risk().var, together.risk().var, 0.05);
});

test("it is settled at the spot rate of its date", async () => {
  const desk = deskOf();
  await desk.on("2025-03-16", LAST);
  desk.restart();
  await desk.on(DELIVERY, { ...LAST, USDJPY: 155 });
  expectRelative(desk.risk().dayPnl, 1e6 * (1.1 - 160 / 155) - valueOn("2025-03-16", LAST), 1e-9);
  expect(desk.risk().value).toBe(0);
});

test("a missing curve and a rate the wrong way round each have a note", async () => {
  const [lacking, inverted] = [deskOf({}, { curves: { EUR: curves.EUR } }), deskOf({ buy: "JPY", sell: "EUR" })];
  for (const desk of [lacking, inverted]) await desk.on(DATE, LAST);
  expectRelative(lacking.risk().value, valueOn(DATE, { ...LAST, J1Y: 3 }), 1e-12);
  expect(lacking.risk().notes).toEqual([expect.stringContaining("there is no curve for JPY")]);
  expect(inverted.risk().notes).toEqual([expect.stringContaining("near one over the spot rate")]);
});

test.each([
  [160, valueOn(DATE, LAST), false],
  [162, valueOn(DATE, LAST, 162), false],
  [0.001, valueOn(DATE, LAST) - 1000, false],
  [120, 0, true],
])("a fill at %d gains %d", async (price, gain, isDoubted) => {
  const desk = deskOf({}, {}, 0);
  await desk.on("2024-06-13", LAST);
  await desk.trade({ portfolio: "book", symbol: "F", quantity: 1e6, price });
  await desk.on(DATE, LAST);
  expectAbsolute(desk.risk().dayPnl, gain, 1e-6);
  expect(desk.parts.records.get("fill 1").doubt !== undefined).toBe(isDoubted);
});

test("a cancel takes back all that a fill gained, though the yen has moved since", async () => {
  const desk = deskOf({}, { bar: "1h" }, 0);
  desk.timeMs = Date.parse(DATE);
  await desk.bar(LAST);
  await desk.trade({ portfolio: "book", symbol: "F", quantity: 1e6, price: 163 });
  await desk.bars([LAST, { ...LAST, USDJPY: 153 }]);
  await desk.trade({ portfolio: "book", cancels: "fill 1" });
  await desk.bar({ ...LAST, USDJPY: 151 });
  expectAbsolute(desk.risk().dayPnl, 0, 1e-6);
});
