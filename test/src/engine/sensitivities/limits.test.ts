import { expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { select } from "../../../support/desk.js";
import { expectRelative } from "../../../support/numbers.js";
import { BARS, CONFIG, deskOf, last, rows, Z6_SHARE_OF_10Y, Z6_YEARS, z6Value } from "./desk.js";

const configOf = (positions, ...limits) => ({
  portfolios: { book: { positions } },
  limits: limits.map((limit) => ({ portfolio: "book", max: 1e9, ...limit })),
});
const Z6_DV01 = 100 * Z6_YEARS * z6Value(last.R2, last.R10);

test("a limit measures the size of a sensitivity, within its underlying, curve or tenor", async () => {
  const names = ["delta", "gamma", "vega", "theta", "dv01"];
  const desk = await deskOf(
    configOf(
      { CALL: -5, EURUSD: 1000, Z6: 1e6, Z2: -5e6 },
      ...names.map((measure) => ({ measure })),
      { measure: "delta", underlying: "EURUSD" },
      { measure: "keyRateDv01" },
      { measure: "keyRateDv01", curve: "USD", tenor: "10Y" },
    ),
  );
  const values = Object.fromEntries(desk.queries.limits().map(({ id, value }) => [id, value]));
  const { sensitivities } = desk.queries.positions("book");
  for (const name of names) expectRelative(values[`book-${name}`], Math.abs(sensitivities[name]), 1e-12, name);
  expectRelative(values["book-delta-EURUSD"], 1000 * last.EURUSD, 1e-12);
  expectRelative(values["book-keyRateDv01-USD-10Y"], Z6_DV01 * Z6_SHARE_OF_10Y, 1e-9);
  const ofZ2 = 500 * 2 * Math.exp(-0.02 * last.R2);
  expectRelative(values["book-keyRateDv01"], ofZ2 - Z6_DV01 * (1 - Z6_SHARE_OF_10Y), 1e-9);
});

test("a sale breaches a key-rate limit as what-if foretold, and the alert names the tenor, unit and contributors", async () => {
  const desk = await deskOf(configOf({ Z2: 1e5, S: 1 }, { id: "key", measure: "keyRateDv01", max: 300 }));
  const trade = { portfolio: "book", symbol: "Z2", quantity: -3e6 };
  const { fits, limits, largest } = desk.queries.whatIf([trade]);
  const perFace = 2e-4 * Math.exp(-0.02 * last.R2);
  expect([fits, limits[0].unit]).toEqual([false, "for a fall of 1bp at one tenor"]);
  expectRelative(largest.trades[0].quantity, -1e5 - 300 / perFace, 1e-6);
  const [alert] = select(await desk.trade(trade), { type: "alert" });
  expect(alert).toMatchObject({
    cause: "trade",
    contributors: [{ symbol: "Z2", amount: expect.closeTo(2.9e6 * perFace) }],
  });
  expect(alert.message).toMatch(
    /^book: the size of key-rate DV01 in USD 2Y is [\d.]+ for a fall of 1bp at one tenor, in breach of its limit of 300$/,
  );
});

test("a temporary limit outlasts a restart, and ends when a reload moves the limit to another tenor", async () => {
  const config = (tenor) => ({
    ...CONFIG,
    ...configOf({ Z6: 1e6 }, { id: "key", measure: "keyRateDv01", tenor, max: 10 }),
  });
  const desk = await deskOf(config("10Y"));
  const signed = { comment: "auction", by: "desk" };
  await desk.give({ kind: "request-limit", limit: "key", max: 1000, expiresMs: desk.nowMs + 1e6, ...signed });
  await desk.give({ kind: "approve-limit", id: "T1", ...signed, by: "risk" });
  desk.restart();
  await desk.bar(rows[BARS]);
  expect(desk.queries.limits()).toMatchObject([{ max: 1000, level: "ok", tenor: "10Y" }]);
  await desk.reconfigure(config("2Y"));
  expect(desk.queries.limits()).toMatchObject([{ max: 10, level: "critical", tenor: "2Y" }]);
});

test("a vega limit is never known to hold beside an option whose vega is unknown, and VaR's shows the notes", async () => {
  const desk = await deskOf(configOf({ GIVEN: 1, FIXED: 1 }, { measure: "var" }, { measure: "vega" }));
  const { notes } = desk.risk();
  expect(notes).toHaveLength(2);
  expect(desk.queries.limits()).toMatchObject([
    { level: "ok", notes },
    { level: "unknown", status: "incomplete", reason: "the vega of GIVEN is unknown", notes: undefined },
  ]);
  const [{ before, after }] = desk.queries.whatIf([{ portfolio: "book", symbol: "GIVEN", quantity: -1 }]).portfolios;
  expect([before.notes, after.notes]).toEqual([notes, [expect.stringContaining("FIXED")]]);
});

test.each([
  [{ measure: "dv01", curve: "USF" }, "there is no curve USF"],
  [{ measure: "keyRateDv01", tenor: "7Y" }, "must be a tenor of a curve: 1Y, 2Y, 10Y"],
  [{ measure: "dv01", tenor: "2Y" }, "does not apply to measure dv01, but only to keyRateDv01"],
  [{ measure: "var", underlying: "S" }, "does not apply to measure var"],
])("the limit %j is refused", (limit, fault) => {
  expect(() => settingsOf({ bar: "1d", ...CONFIG, ...configOf({}, limit) })).toThrow(fault);
});
